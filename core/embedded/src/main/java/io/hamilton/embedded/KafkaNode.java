package io.hamilton.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import kafka.server.BrokerServer;
import kafka.server.ControllerServer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.server.SharedServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.NotControllerException;
import org.apache.kafka.common.message.BrokerHeartbeatRequestData;
import org.apache.kafka.common.message.RequestHeaderData;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.controller.ControllerRequestContext;
import org.apache.kafka.image.MetadataImage;
import org.apache.kafka.metadata.BrokerRegistration;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.ServerSocketFactory;
import org.apache.kafka.server.common.MetadataVersion;
import org.apache.kafka.server.fault.LoggingFaultHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Kafka's controller and broker. It puts them together itself because KafkaRaftServer halts the JVM on a fault. */
final class KafkaNode implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaNode.class);
    private static final Duration LONGEST_START = Duration.ofMinutes(2);

    private final ControllerServer controller;
    private final BrokerServer broker;

    private KafkaNode(ControllerServer controller, BrokerServer broker) {
        this.controller = controller;
        this.broker = broker;
    }

    static KafkaNode start(NodeSettings settings) throws Exception {
        KafkaConfig config = new KafkaConfig(settings.properties(), false);
        formatIfNew(settings.dataDir());
        var stored = KafkaRaftServer.initializeLogDirs(config, LOG, "");
        SharedServer shared = new SharedServer(
                config,
                stored._1(),
                Time.SYSTEM,
                new Metrics(),
                CompletableFuture.completedFuture(Map.of(NodeSettings.NODE_ID, settings.controller())),
                List.of(),
                (name, fatal, action) -> new LoggingFaultHandler(name, action),
                ServerSocketFactory.INSTANCE);
        KafkaNode node = new KafkaNode(
                new ControllerServer(shared, KafkaRaftServer.configSchema(), stored._2()), new BrokerServer(shared));
        try {
            node.controller.startup();
            node.fenceFormerBroker();
            node.broker.startup();
            return node;
        } catch (Exception e) {
            try (node) {
                throw e;
            }
        }
    }

    /**
     * Left alone, the new broker leads the partitions of the old one, loses them when that one's session ends, and gets them
     * back. If a load of the groups' offsets spans that gap, Kafka takes its end for that of the next, and serves old offsets.
     */
    private void fenceFormerBroker() throws InterruptedException, TimeoutException {
        long deadline = System.nanoTime() + LONGEST_START.toNanos();
        while (System.nanoTime() - deadline < 0) {
            MetadataImage image = controller.metadataCache().currentImage();
            BrokerRegistration former = image.cluster().broker(NodeSettings.NODE_ID);
            if (former != null && !former.fenced()) {
                askToFence(former);
            } else if (!image.isEmpty()) {
                return;
            }
            Thread.sleep(10);
        }
        throw new TimeoutException("Its controller was not ready in " + LONGEST_START.toSeconds() + " s");
    }

    private void askToFence(BrokerRegistration former) throws InterruptedException {
        var context =
                new ControllerRequestContext(new RequestHeaderData(), KafkaPrincipal.ANONYMOUS, OptionalLong.empty());
        var farewell = new BrokerHeartbeatRequestData()
                .setBrokerId(former.id())
                .setBrokerEpoch(former.epoch())
                .setWantFence(true);
        try {
            controller.controller().processBrokerHeartbeat(context, farewell).get();
        } catch (NotControllerException | ExecutionException e) {
            LOG.debug("The controller is not active yet", e);
        }
    }

    /** Formats beside the folder and then renames, so that a kill cannot leave a folder half formatted. */
    private static void formatIfNew(Path dataDir) throws Exception {
        if (Files.exists(dataDir)) {
            return;
        }
        Path fresh = Files.createTempDirectory(requireNonNull(dataDir.getParent()), "formatting");
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
                .setNodeId(NodeSettings.NODE_ID)
                .setClusterId(Uuid.randomUuid().toString())
                .setReleaseVersion(MetadataVersion.latestProduction())
                .setControllerListenerName(NodeSettings.CONTROLLER_LISTENER)
                .addDirectory(fresh.toString())
                .setMetadataLogDirectory(fresh.toString())
                .run();
        Files.move(fresh, dataDir, StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() {
        try {
            broker.shutdown();
        } finally {
            controller.shutdown();
        }
    }
}
