package io.hamilton.tests.crash;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.embedded.EmbeddedKafka;
import io.hamilton.testkit.internal.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;

/** A broker and the instances of the bank, each in a process of its own, and the harm that can be done to them. */
final class Fleet implements AutoCloseable {

    enum Fault {
        KILL,
        FREEZE,
        DELETE_STATE,
        DAMAGE_STATE,
        KILL_BROKER
    }

    final String address;

    private final Path world;
    private final ChildJvm[] instances;
    private ChildJvm broker;

    Fleet(Path world, int size) {
        this.world = world;
        this.broker = startBroker("0");
        this.address = broker.awaitText("127\\.0\\.0\\.1:\\d+");
        this.instances = new ChildJvm[size];
        Arrays.setAll(instances, this::startInstance);
    }

    /** {@code awaitProgress} returns once work that came after the call has been committed for every account. */
    void inflict(Fault fault, Random random, Runnable awaitProgress) throws IOException {
        int victim = random.nextInt(instances.length);
        if (fault == Fault.KILL_BROKER) {
            broker.close();
            broker = startBroker(address.substring(address.indexOf(':') + 1));
            broker.awaitText("Started");
        } else if (fault == Fault.FREEZE) {
            // The others can make progress on every account only once the session has timed out.
            instances[victim].signal("STOP");
            awaitProgress.run();
            instances[victim].signal("CONT");
        } else {
            instances[victim].close();
            if (fault == Fault.DELETE_STATE) {
                Utils.delete(stateDir(victim).toFile());
            } else if (fault == Fault.DAMAGE_STATE) {
                damage(stateDir(victim), random);
            }
            instances[victim] = startInstance(victim);
        }
        awaitProgress.run();
    }

    void assertAllAlive() {
        assertThat(instances)
                .allSatisfy(instance ->
                        assertThat(instance.isAlive()).as(instance::errors).isTrue());
    }

    int size() {
        return instances.length;
    }

    void killInstances() {
        Stream.of(instances).forEach(ChildJvm::close);
    }

    private static void damage(Path stateDir, Random random) throws IOException {
        try (Stream<Path> files = Files.walk(Files.createDirectories(stateDir))) {
            for (Path file : files.filter(path -> path.toString().matches(".*(\\.sst|\\.log|MANIFEST-\\d+)"))
                    .sorted()
                    .toList()) {
                byte[] bytes = Files.readAllBytes(file);
                if (bytes.length > 0 && random.nextBoolean()) {
                    int at = random.nextInt(bytes.length);
                    bytes[at] = (byte) ~bytes[at];
                    Files.write(file, random.nextBoolean() ? bytes : Arrays.copyOf(bytes, at));
                }
            }
        }
    }

    private ChildJvm startBroker(String port) {
        return ChildJvm.start(
                world.resolve("logs"),
                List.of(),
                EmbeddedKafka.class,
                world.resolve("kafka").toString(),
                port);
    }

    private ChildJvm startInstance(int number) {
        return ChildJvm.start(
                world.resolve("logs"),
                List.of(),
                Bank.class,
                address,
                world.toString(),
                stateDir(number).toString());
    }

    private Path stateDir(int number) {
        return world.resolve("machine-" + number);
    }

    @Override
    public void close() {
        killInstances();
        broker.close();
    }
}
