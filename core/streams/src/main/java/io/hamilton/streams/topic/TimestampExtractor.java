package io.hamilton.streams.topic;

import io.hamilton.streams.data.MessageContext;

/** Finds the time of a message. */
@FunctionalInterface
public interface TimestampExtractor<K, V> {
    /** Returns milliseconds since 1970. */
    long timestampOf(V value, MessageContext<K> context) throws Exception;
}
