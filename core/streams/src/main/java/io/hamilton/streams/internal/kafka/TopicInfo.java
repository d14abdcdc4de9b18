package io.hamilton.streams.internal.kafka;

/** A topic that exists. Its id is new each time that it is created. */
public record TopicInfo(String name, String id, int partitions) {}
