package io.hamilton.streams.internal.run;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.internal.kafka.Cluster;
import io.hamilton.streams.internal.kafka.LogReader;
import io.hamilton.streams.internal.kafka.TopicInfo;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Reads what a topic holds now, outside any consumer group. */
public final class TopicReader {
    private static final Duration POLL = Duration.ofMillis(100);

    private TopicReader() {}

    /** Hands over every committed record up to the present end, in order within each partition. */
    public static void readToEnd(
            Cluster cluster, TopicInfo topic, Duration patience, Consumer<ConsumerRecord<byte[], byte[]>> action) {
        List<TopicPartition> partitions = IntStream.range(0, topic.partitions())
                .mapToObj(partition -> new TopicPartition(topic.name(), partition))
                .toList();
        Map<TopicPartition, Long> starts = cluster.startOffsets(partitions);
        Map<TopicPartition, Long> ends = new HashMap<>(cluster.endOffsets(partitions));
        ends.entrySet().removeIf(end -> end.getValue().equals(starts.get(end.getKey())));
        try (LogReader reader = cluster.reader()) {
            reader.assign(ends.keySet());
            ends.keySet().forEach(partition -> reader.seek(partition, requireNonNull(starts.get(partition))));
            for (long progressAt = System.nanoTime(); !ends.isEmpty(); ) {
                ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
                records.forEach(action);
                if (!records.nextOffsets().isEmpty()) {
                    records.nextOffsets()
                            .forEach((partition, next) ->
                                    ends.computeIfPresent(partition, (same, end) -> next.offset() >= end ? null : end));
                    reader.assign(ends.keySet());
                    progressAt = System.nanoTime();
                } else if (System.nanoTime() - progressAt > patience.toNanos()) {
                    throw new HamiltonException(
                            "Cannot read " + ends.keySet() + " to the end: nothing has come for " + patience);
                }
            }
        }
    }
}
