package io.hamilton.testkit.internal.memory;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.internal.kafka.Cluster;
import io.hamilton.streams.internal.kafka.GroupReader;
import io.hamilton.streams.internal.kafka.LogReader;
import io.hamilton.streams.internal.kafka.LogWriter;
import io.hamilton.streams.internal.kafka.TopicInfo;
import io.hamilton.streams.internal.kafka.TopicSpec;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/** A cluster in memory, with transactions, fencing and consumer groups. */
public final class MemoryCluster implements Cluster {
    private record Held(TopicInfo info, Map<String, String> config, List<MemoryLog> logs) {}

    private final InstantSource clock;
    private final java.util.function.IntSupplier fetchSize;
    private final Map<String, Held> topics = new HashMap<>();
    private final Map<String, MemoryGroup> groups = new HashMap<>();
    private final Map<String, MemoryWriter> writers = new TreeMap<>();
    private int keyless;

    /** {@code fetchSize} says, each time, how many records a poll may return from one partition. */
    public MemoryCluster(InstantSource clock, java.util.function.IntSupplier fetchSize) {
        this.clock = clock;
        this.fetchSize = fetchSize;
    }

    public MemoryGroup group(String name) {
        return groups.computeIfAbsent(
                name, missing -> new MemoryGroup(topic -> held(topic).logs().size()));
    }

    public Set<String> topicNames() {
        return new TreeSet<>(topics.keySet());
    }

    /** Aborts the transactions that have been open for the given time, and fences their writers. */
    public void expireTransactions(Duration timeout) {
        writers.values().forEach(writer -> writer.fenceIfOpenSince(now() - timeout.toMillis()));
    }

    /** Returns a partition's committed records from an offset on. */
    public List<ConsumerRecord<byte[], byte[]>> records(TopicPartition partition, long from) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        log(partition).read(Math.max(from, log(partition).start()), Integer.MAX_VALUE, records);
        return records;
    }

    @Override
    public void checkUsable(boolean transactions) {}

    @Override
    public Map<String, TopicInfo> describe(Collection<String> names) {
        return names.stream()
                .distinct()
                .filter(topics::containsKey)
                .collect(Collectors.toMap(name -> name, name -> held(name).info()));
    }

    @Override
    public Map<String, String> config(String topic) {
        return held(topic).config();
    }

    @Override
    public void create(Collection<TopicSpec> specs) {
        for (TopicSpec spec : specs) {
            List<MemoryLog> logs = IntStream.range(0, spec.partitions())
                    .mapToObj(partition -> new MemoryLog(new TopicPartition(spec.name(), partition)))
                    .toList();
            TopicInfo info = new TopicInfo(
                    spec.name(),
                    UUID.nameUUIDFromBytes(spec.name().getBytes(UTF_8)).toString(),
                    spec.partitions());
            topics.putIfAbsent(spec.name(), new Held(info, spec.config(), logs));
        }
    }

    @Override
    public Map<TopicPartition, Long> startOffsets(Collection<TopicPartition> partitions) {
        return partitions.stream()
                .collect(Collectors.toMap(each -> each, each -> log(each).start()));
    }

    @Override
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
        return partitions.stream()
                .collect(Collectors.toMap(each -> each, each -> log(each).end()));
    }

    @Override
    public Map<TopicPartition, OffsetAndMetadata> committed(String group) {
        return group(group).committed();
    }

    @Override
    public void purge(Map<TopicPartition, Long> offsets) {
        offsets.forEach((partition, offset) -> log(partition).purge(offset));
    }

    @Override
    public GroupReader join(GroupReader.Membership membership, ConsumerRebalanceListener listener) {
        return new MemoryGroupReader(this, membership, listener);
    }

    @Override
    public LogReader reader() {
        return new MemoryLogReader(this);
    }

    @Override
    public LogWriter writer(@Nullable String transactionalId) {
        MemoryWriter writer = new MemoryWriter(this, transactionalId != null);
        MemoryWriter predecessor = transactionalId == null ? null : writers.put(transactionalId, writer);
        if (predecessor != null) {
            predecessor.fence();
        }
        return writer;
    }

    @Override
    public void close() {}

    long now() {
        return clock.millis();
    }

    int fetchSize() {
        return fetchSize.getAsInt();
    }

    MemoryLog log(TopicPartition partition) {
        return held(partition.topic()).logs().get(partition.partition());
    }

    MemoryLog logFor(ProducerRecord<byte[], byte[]> record) {
        List<MemoryLog> logs = held(record.topic()).logs();
        if (record.partition() != null) {
            return logs.get(record.partition());
        }
        return logs.get(Utils.toPositive(record.key() == null ? keyless++ : Utils.murmur2(record.key())) % logs.size());
    }

    private Held held(String topic) {
        Held held = topics.get(topic);
        if (held == null) {
            throw new UnknownTopicOrPartitionException("There is no topic '" + topic + "'");
        }
        return held;
    }
}
