package io.hamilton.streams.sink;

import io.hamilton.streams.function.CheckedConsumer;
import java.util.Collection;
import java.util.Optional;

/**
 * Writes records to a system outside Kafka, at least once. Most sinks should extend {@link BatchingSink}.
 *
 * <p>Records are {@linkplain #add added} as they come. Before a checkpoint commits, each partition that had any is
 * {@linkplain #flush flushed}; if the checkpoint is dropped, it is {@linkplain #discard discarded} and its records come
 * again. Calls for one partition never overlap. With several threads, calls for different partitions may.
 *
 * <p>{@link SinkBackpressureException} from {@code add} or {@code flush} asks for a pause. Any other exception stops the
 * application, and the checkpoint is not committed.
 */
public abstract class Sink<K, V> {

    protected Sink() {}

    /** A sink from a lambda, which gets each value just before its checkpoint commits. Tombstones are left out. */
    public static <K, V> Sink<K, V> of(CheckedConsumer<? super V> write) {
        return ofBatches(batch -> {
            for (V value : batch.values()) {
                write.accept(value);
            }
        });
    }

    /** A batching sink from a lambda. */
    public static <K, V> Sink<K, V> ofBatches(CheckedConsumer<SinkBatch<K, V>> write) {
        return new BatchingSink<>() {
            @Override
            protected void write(SinkBatch<K, V> batch) throws Exception {
                write.accept(batch);
            }
        };
    }

    /** A sink that adds each value to a collection. Tombstones are left out. */
    public static <K, V> Sink<K, V> into(Collection<? super V> collection) {
        return of(collection::add);
    }

    /** Connects, once, when the application starts. A wrong address or credential should fail here. */
    public void open() throws Exception {}

    /** Takes a record, to keep until the flush or to send at once. */
    public abstract void add(SinkRecord<K, V> record) throws Exception;

    /**
     * Returns once every record added for the partition is safe at the destination, or rejected. A flush that nears
     * Kafka's poll interval is interrupted, and counts as backpressure.
     */
    public abstract void flush(SinkPartition partition, Rejections rejections) throws Exception;

    /** Forgets the partition's records that are not flushed. They will be added again, here or on another instance. */
    public abstract void discard(SinkPartition partition);

    /** Releases what {@link #open} took, when the application ends, and also if {@code open} failed. */
    public void close() throws Exception {}

    /**
     * A sink that avoids duplicates by remembering offsets returns a name, which must stay the same between runs and be
     * unique in the application. It is then fed from a committed topic, an internal one if any step comes before it, so
     * that topic id, partition and offset identify each record, also on a replay. Values of a type that the pipeline
     * does not know go through that topic as JSON.
     */
    public Optional<String> offsetTrackingName() {
        return Optional.empty();
    }
}
