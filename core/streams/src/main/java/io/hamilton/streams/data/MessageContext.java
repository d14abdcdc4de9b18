package io.hamilton.streams.data;

import org.jspecify.annotations.Nullable;

/**
 * What is known of a message besides its value.
 *
 * @param key null if the message has none; never change a key in place
 * @param timestamp milliseconds since 1970
 * @param topic the topic that the record behind this message was read from
 * @param offset that record's offset, or -1 for a message that no record caused, such as a timer's
 */
public record MessageContext<K>(
        @Nullable K key, long timestamp, MessageHeaders headers, String topic, int partition, long offset) {}
