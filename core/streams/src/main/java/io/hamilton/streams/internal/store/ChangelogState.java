package io.hamilton.streams.internal.store;

/** A changelog partition as the brokers have it now. */
record ChangelogState(String topicId, long start, long end) {}
