package io.hamilton.streams.join;

import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.topic.Topic;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Where {@code lookup} finds a value by its key. */
public sealed interface Lookup<K, T> {

    /**
     * The latest value of each key of a compacted topic, which may have any number of partitions. Each processing thread
     * reads it whole into a store before it starts, and then follows it.
     */
    static <K, T> Lookup<K, T> table(Topic<K, T> topic) {
        return new Table<>(topic);
    }

    /** A function whose results, null included, each partition remembers for a time, up to a number of keys. */
    static <K, T> Lookup<K, T> cached(CheckedFunction<K, @Nullable T> function, Duration timeToLive, int maxKeys) {
        return new Cached<>(function, timeToLive, maxKeys);
    }

    /** See {@link #table}. */
    record Table<K, T>(Topic<K, T> topic) implements Lookup<K, T> {}

    /** See {@link #cached}. */
    record Cached<K, T>(CheckedFunction<K, @Nullable T> function, Duration timeToLive, int maxKeys)
            implements Lookup<K, T> {}
}
