package io.hamilton.streams.internal.kafka;

import java.util.Map;
import java.util.OptionalInt;

/** A topic to create. Without a replication factor, the broker's default applies. */
public record TopicSpec(String name, int partitions, OptionalInt replicationFactor, Map<String, String> config) {}
