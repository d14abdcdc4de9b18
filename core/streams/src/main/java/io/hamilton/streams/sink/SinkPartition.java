package io.hamilton.streams.sink;

/**
 * The partition of input that some records came from.
 *
 * @param topic the name to file the records under: that of the topic they were read from, or for a topic of the
 *     application's own, of the source, the {@code groupBy} or the input that feeds it
 * @param topicId changes when the topic is deleted and created again, which starts its offsets afresh
 */
public record SinkPartition(String topic, int partition, String topicId) {}
