package io.hamilton.examples.bench;

import static java.util.Objects.requireNonNull;

import io.hamilton.embedded.EmbeddedKafka;
import io.hamilton.examples.Workspace;
import io.hamilton.examples.bench.Model.Reading;
import io.hamilton.streams.Application;
import io.hamilton.streams.config.Guarantee;
import io.hamilton.streams.data.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.zip.CRC32C;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.ProducerRecord;

/** The broker, in a process of its own, with the input loaded. It runs trials one at a time. */
final class Arena implements AutoCloseable {
    private static final long FIRST_TIME = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
    private static final List<String> STATUSES = List.of("ok", "ok", "ok", "degraded");

    /** What a trial measured, and a digest of its output that does not depend on the order. */
    record Outcome(Meter.Result result, long outputs, long digest) {}

    private final Workspace workspace;
    private final String address;
    private final Admin admin;
    private final Application client;
    private int trials;

    Arena() throws IOException {
        workspace = Workspace.temporary();
        Jvm broker = workspace.closeFirst(new Jvm(
                EmbeddedKafka.class,
                List.of(),
                workspace.folder().resolve("kafka").toString()));
        address = broker.awaitLine("127\\.0\\.0\\.1:\\d+");
        admin = workspace.closeFirst(Admin.create(Map.of("bootstrap.servers", address)));
        client = workspace.closeFirst(Application.builder()
                .consumerGroup("bench")
                .brokerAddress(address)
                .build());
    }

    /** Fills a topic with made-up readings, the same each time, a tenth of a millisecond apart. */
    void load(String topic, long records, int keys) {
        SplittableRandom random = new SplittableRandom(1);
        try (var producer = client.producer(client.topic(topic, Reading.class).withPartitions(Trial.PARTITIONS))) {
            for (long i = 0; i < records; i++) {
                int key = random.nextInt(keys);
                Reading reading = new Reading(
                        "sensor-" + key,
                        "site-" + key % 100,
                        FIRST_TIME + i / 10,
                        random.nextInt(2000, 10_000) / 100.0,
                        random.nextInt(100),
                        random.nextInt(9800, 10_400) / 10.0,
                        random.nextInt(100),
                        STATUSES.get(random.nextInt(STATUSES.size())));
                var unused =
                        producer.send(new ProducerRecord<>(topic, null, reading.time(), reading.sensor(), reading));
            }
        }
    }

    Outcome run(Job job, Engine engine, String input, long records, Guarantee guarantee, List<String> jvmOptions)
            throws Exception {
        String id = "trial-" + trials++ + "-" + engine.label();
        Path folder = Files.createDirectory(workspace.folder().resolve(id));
        Trial trial = new Trial(id, job, engine, address, input, records, guarantee, folder.toString());
        admin.createTopics(List.of(new NewTopic(trial.output(), Trial.PARTITIONS, (short) 1)))
                .all()
                .get();

        Jvm jvm = workspace.closeFirst(new Jvm(Trial.class, jvmOptions, Json.toText(trial)));
        Meter.Result result = Json.parse(jvm.awaitLine("\\{.*"), Meter.Result.class);
        jvm.awaitExit();

        Outcome outcome = digest(trial, result);
        // What is left would keep the broker's cleaner busy during the next trial.
        admin.deleteTopics(admin.listTopics().names().get().stream()
                        .filter(name -> name.contains(id))
                        .toList())
                .all()
                .get();
        org.apache.kafka.common.utils.Utils.delete(folder.toFile());
        return outcome;
    }

    private Outcome digest(Trial trial, Meter.Result result) {
        LongAdder outputs = new LongAdder();
        LongAdder digest = new LongAdder();
        client.read(client.topic(trial.output(), byte[].class, byte[].class), message -> {
            CRC32C checksum = new CRC32C();
            checksum.update(requireNonNull(message.key()));
            checksum.update(requireNonNull(message.value()));
            outputs.increment();
            digest.add(checksum.getValue());
        });
        return new Outcome(result, outputs.sum(), digest.sum());
    }

    @Override
    public void close() {
        workspace.close();
    }
}
