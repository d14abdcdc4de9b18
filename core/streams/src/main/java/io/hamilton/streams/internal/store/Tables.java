package io.hamilton.streams.internal.store;

import static java.util.Objects.requireNonNull;

import io.hamilton.state.ByteStore;
import io.hamilton.state.ByteStore.Pair;
import io.hamilton.streams.internal.kafka.Cluster;
import io.hamilton.streams.internal.kafka.LogReader;
import io.hamilton.streams.internal.kafka.TopicInfo;
import io.hamilton.streams.state.StoreKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** One thread's copies of the topics that are looked up in. They are read anew at each start, and then followed. */
public final class Tables implements AutoCloseable {
    private static final String STORE = "tables";

    private final Cluster cluster;
    private final Storage storage;
    private final List<TopicInfo> topics;
    private final Map<TopicPartition, Long> toLoad = new HashMap<>();
    private Storage.@Nullable Lease lease;
    private @Nullable ByteStore store;
    private @Nullable LogReader reader;

    public Tables(Cluster cluster, Storage storage, List<TopicInfo> topics) {
        this.cluster = cluster;
        this.storage = storage;
        this.topics = topics;
    }

    /** Whether all that the topics held at the start has been read. */
    public boolean isLoaded() {
        return topics.isEmpty() || (reader != null && toLoad.isEmpty());
    }

    /** Applies what is new, and returns whether there was anything. */
    public boolean advance() {
        if (topics.isEmpty()) {
            return false;
        }
        ConsumerRecords<byte[], byte[]> records = (reader != null ? reader : open()).poll(Duration.ZERO);
        List<Pair> changes = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (record.key() != null) {
                changes.add(new Pair(keyOf(record.topic(), record.key()), record.value()));
            }
        }
        if (!changes.isEmpty()) {
            requireNonNull(store).write(changes);
        }
        records.nextOffsets()
                .forEach((partition, next) ->
                        toLoad.computeIfPresent(partition, (same, end) -> next.offset() >= end ? null : end));
        return !records.nextOffsets().isEmpty();
    }

    public byte @Nullable [] get(String topic, byte[] key) {
        return requireNonNull(store).get(keyOf(topic, key));
    }

    private LogReader open() {
        List<TopicPartition> partitions = topics.stream()
                .flatMap(topic -> IntStream.range(0, topic.partitions())
                        .mapToObj(number -> new TopicPartition(topic.name(), number)))
                .toList();
        Map<TopicPartition, Long> starts = cluster.startOffsets(partitions);
        toLoad.putAll(cluster.endOffsets(partitions));
        toLoad.entrySet().removeIf(end -> end.getValue().equals(starts.get(end.getKey())));
        for (int copy = 0; lease == null; copy++) {
            lease = storage.tryLease(STORE, copy);
        }
        lease.wipe();
        store = lease.open();
        LogReader opened = cluster.reader();
        reader = opened;
        opened.assign(partitions);
        starts.forEach(opened::seek);
        return opened;
    }

    private static byte[] keyOf(String topic, byte[] key) {
        return StoreKey.of(topic, key).toBytes();
    }

    @Override
    public void close() {
        try (Storage.Lease held = lease;
                ByteStore opened = store;
                LogReader reading = reader) {
            lease = null;
            store = null;
            reader = null;
        }
    }
}
