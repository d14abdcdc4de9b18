package io.hamilton.sources.kafka;

import io.hamilton.streams.data.Row;
import io.hamilton.testkit.KafkaBroker;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;

/** A new topic on a real broker, for a test to fill and copy. */
final class OriginTopic implements AutoCloseable {
    private final String name = "origin-" + UUID.randomUUID();
    private final Map<String, Object> connection;
    private final Admin admin;
    private final KafkaProducer<String, String> producer;

    OriginTopic(int partitions) throws Exception {
        this(Map.of("bootstrap.servers", KafkaBroker.shared().address()), partitions);
    }

    OriginTopic(Map<String, Object> connection, int partitions) throws Exception {
        this.connection = new HashMap<>(connection);
        this.connection.put("retry.backoff.ms", 10);
        admin = Admin.create(this.connection);
        admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1)))
                .all()
                .get();
        // A first batch that is refused because the partition has no leader yet must not be overtaken.
        this.connection.put("max.in.flight.requests.per.connection", 1);
        producer = newProducer(Map.of());
        // The controller confirms a topic before the broker knows it. This waits until it does.
        var unused = producer.partitionsFor(name);
    }

    String name() {
        return name;
    }

    KafkaProducer<String, String> newProducer(Map<String, Object> extra) {
        Map<String, Object> properties = new HashMap<>(connection);
        properties.putAll(extra);
        return new KafkaProducer<>(properties, new StringSerializer(), new StringSerializer());
    }

    /** A source of this topic that does not linger in a fetch when it is closed. */
    KafkaReplicatorSource.Builder source() {
        return quick(KafkaReplicatorSource.builder())
                .brokerAddress(connection.get("bootstrap.servers").toString())
                .name("copy")
                .topic(name);
    }

    static <B extends ReplicatorBuilder<B>> B quick(B builder) {
        return builder.consumerProperty("fetch.max.wait.ms", 10)
                .consumerProperty("retry.backoff.ms", 10)
                .pollTimeout(Duration.ofMillis(30));
    }

    void send(ProducerRecord<String, String> record) throws Exception {
        producer.send(record).get();
    }

    void send(int partition, String... values) throws Exception {
        for (String value : values) {
            send(new ProducerRecord<>(name, partition, null, value));
        }
    }

    void sendRows(List<Row> rows) {
        rows.forEach(row -> {
            var unused = producer.send(new ProducerRecord<>(name, row.getString("id"), row.toString()));
        });
        producer.flush();
    }

    void deleteBefore(long offset) throws Exception {
        admin.deleteRecords(Map.of(new TopicPartition(name, 0), RecordsToDelete.beforeOffset(offset)))
                .all()
                .get();
    }

    /** The sum of a group's committed offsets in this topic. */
    long committed(String group) throws Exception {
        return admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata().get().entrySet().stream()
                .filter(offset -> offset.getKey().topic().equals(name))
                .mapToLong(offset -> offset.getValue().offset())
                .sum();
    }

    /** How many partitions each member of a group holds. */
    List<Integer> shares(String group) throws Exception {
        return admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().stream()
                .map(member -> member.assignment().topicPartitions().size())
                .toList();
    }

    @Override
    public void close() {
        producer.close();
        admin.close();
    }
}
