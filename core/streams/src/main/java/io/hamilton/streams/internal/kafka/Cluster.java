package io.hamilton.streams.internal.kafka;

import java.util.Collection;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** A Kafka cluster. Thread-safe; what it opens is not. Every call here and on what it opens may throw KafkaException. */
public interface Cluster extends AutoCloseable {

    /** Fails with the cause if the brokers cannot be reached, or cannot hold groups or, if asked, transactions. */
    void checkUsable(boolean transactions);

    /** Describes those of the topics that exist. */
    Map<String, TopicInfo> describe(Collection<String> topics);

    /** The topic's settings, or as many as this client may see. */
    Map<String, String> config(String topic);

    /** Creates the topics that do not exist yet, and returns once all can be used. */
    void create(Collection<TopicSpec> topics);

    Map<TopicPartition, Long> startOffsets(Collection<TopicPartition> partitions);

    /** The offsets after the last records, counting those of transactions that are still open. */
    Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions);

    /** A group's offsets, without waiting for open transactions. */
    Map<TopicPartition, OffsetAndMetadata> committed(String group);

    /** Deletes the records before the given offsets. */
    void purge(Map<TopicPartition, Long> offsets);

    GroupReader join(GroupReader.Membership membership, ConsumerRebalanceListener listener);

    LogReader reader();

    /** Opens a writer. With an id it is transactional, and settles and fences whatever used that id before. */
    LogWriter writer(@Nullable String transactionalId);

    @Override
    void close();
}
