package io.hamilton.streams.internal.kafka;

import java.time.Duration;
import java.util.Collection;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/** Reads committed records from partitions of its own choosing. */
public interface LogReader extends AutoCloseable {

    /** Reads exactly these partitions from now on. Those that it read before keep their positions. */
    void assign(Collection<TopicPartition> partitions);

    void seek(TopicPartition partition, long offset);

    /** Returns records, and in {@code nextOffsets} how far it got, which may be past markers and aborted records. */
    ConsumerRecords<byte[], byte[]> poll(Duration timeout);

    @Override
    void close();
}
