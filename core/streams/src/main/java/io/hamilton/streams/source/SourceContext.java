package io.hamilton.streams.source;

import io.hamilton.streams.data.Message;
import io.hamilton.streams.state.State;
import io.hamilton.streams.state.Stores;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a running source works with. Use it only on the thread that called {@link Source#run}, and let its exceptions
 * pass: they tell the runtime to start the source again from its last flush.
 *
 * <p>The state and the stores exist for a {@link StatefulSource} only.
 */
public interface SourceContext<K, V> extends Stores {

    /** False once the source should return. */
    boolean isRunning();

    /** Waits, but no longer than the source is running. Returns {@link #isRunning}. Flush before a long wait. */
    boolean sleep(Duration duration);

    /** Produces a message with the present time. Blocks while Kafka cannot keep up. One that Kafka would not take is {@linkplain #reject rejected}. */
    void produce(@Nullable K key, @Nullable V value);

    /** Produces a message to the partition that its key decides. */
    void produce(Message<K, V> message);

    /** Produces a message to the given partition. */
    void produce(Message<K, V> message, int partition);

    /**
     * Says where the next messages come from, such as a file and line. It is asked only if one of them is too large for
     * Kafka or has a time that Kafka cannot hold, so that the error can name it.
     */
    void setPlace(Supplier<String> place);

    /**
     * Reports input that cannot become a record. The application's bad-record handler decides: this throws, or the
     * input is skipped or dead-lettered and the source goes on.
     *
     * @param cause says what is wrong and where, such as the file and line
     */
    void reject(byte[] input, Exception cause);

    /** Commits what was produced, together with the state. When it returns, Kafka has them. */
    void flush();

    /**
     * Declares a point at which the state matches what was produced, and flushes if enough time or data has gone by.
     * Cheap enough to call after every record. Returns whether it flushed.
     */
    boolean flushIfDue();

    /** The source's own named values. */
    State state();

    /** The application's consumer group. */
    String consumerGroup();

    /** The number of partitions of the topic being written. */
    int partitionCount();
}
