package io.hamilton.streams.data;

import org.jspecify.annotations.Nullable;

/**
 * A key and a value, with their time and headers.
 *
 * @param key null if the message has none
 * @param value null for a tombstone
 * @param timestamp milliseconds since 1970
 */
public record Message<K, V>(@Nullable K key, @Nullable V value, long timestamp, MessageHeaders headers) {

    /** Creates a message without headers. */
    public Message(@Nullable K key, @Nullable V value, long timestamp) {
        this(key, value, timestamp, MessageHeaders.empty());
    }
}
