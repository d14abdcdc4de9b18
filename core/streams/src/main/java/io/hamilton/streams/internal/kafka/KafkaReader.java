package io.hamilton.streams.internal.kafka;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Kafka's consumer, in a group or alone. */
final class KafkaReader implements GroupReader, LogReader {
    private static final Duration OFFSETS_WAIT = Duration.ofMillis(200);

    private final KafkaConsumer<byte[], byte[]> consumer;
    private final Duration closeTimeout;

    private KafkaReader(Map<String, Object> properties, Duration closeTimeout) {
        this.consumer = Secrets.makeClient(
                properties,
                () -> new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
        this.closeTimeout = closeTimeout;
    }

    static LogReader alone(Map<String, Object> properties) {
        return new KafkaReader(properties, Duration.ZERO);
    }

    static GroupReader join(
            Map<String, Object> properties,
            Membership membership,
            ConsumerRebalanceListener listener,
            Duration timeout) {
        properties.put(ConsumerConfig.GROUP_ID_CONFIG, membership.group());
        properties.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, membership.instanceId());
        properties.put(ConsumerConfig.GROUP_PROTOCOL_CONFIG, "classic");
        properties.put(ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, List.of(StageAssignor.class));
        properties.put(StageAssignor.MEMBERSHIP, membership);
        KafkaReader reader = new KafkaReader(properties, timeout.dividedBy(4));
        reader.consumer.subscribe(
                membership.stages().stream().flatMap(List::stream).toList(), listener);
        return reader;
    }

    @Override
    public void assign(Collection<TopicPartition> partitions) {
        consumer.assign(partitions);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> poll(Duration timeout) {
        return consumer.poll(timeout);
    }

    @Override
    public void seek(TopicPartition partition, long offset) {
        consumer.seek(partition, offset);
    }

    @Override
    public void setPaused(TopicPartition partition, boolean paused) {
        if (paused) {
            consumer.pause(List.of(partition));
        } else {
            consumer.resume(List.of(partition));
        }
    }

    @Override
    public OptionalLong unfetched(TopicPartition partition) {
        return consumer.currentLag(partition);
    }

    @Override
    public Optional<Map<TopicPartition, OffsetAndMetadata>> stableOffsets(Set<TopicPartition> partitions) {
        try {
            var offsets = new HashMap<>(consumer.committed(partitions, OFFSETS_WAIT));
            offsets.values().removeIf(Objects::isNull);
            return Optional.of(offsets);
        } catch (TimeoutException e) {
            // The consumer keeps the request, and the next call picks up its answer.
            return Optional.empty();
        }
    }

    @Override
    public void commit(Map<TopicPartition, OffsetAndMetadata> offsets) {
        consumer.commitSync(offsets);
    }

    @Override
    public ConsumerGroupMetadata groupMetadata() {
        return consumer.groupMetadata();
    }

    @Override
    public void close() {
        // A static member stays in its group by default, and its partitions would wait out the session.
        consumer.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)
                .withTimeout(closeTimeout));
    }
}
