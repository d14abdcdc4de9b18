package io.hamilton.streams.sink;

import io.hamilton.streams.data.MessageHeaders;
import org.jspecify.annotations.Nullable;

/**
 * A message on its way into a sink. The value is a copy that no other step sees.
 *
 * @param key null if the message has none
 * @param value null for a tombstone
 * @param offset the offset of the input record that caused it, or -1. Several records may share one, except in a sink
 *     that {@linkplain Sink#offsetTrackingName tracks offsets}.
 */
public record SinkRecord<K, V>(
        @Nullable K key,
        @Nullable V value,
        long timestamp,
        MessageHeaders headers,
        SinkPartition origin,
        long offset) {}
