package io.hamilton.sources.connect;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * What one poll returned, on its way from the task's thread to the source's.
 *
 * @param written completes after the commit, with the metadata of each record, or null for one that was left out
 */
record Batch(List<SourceRecord> records, CompletableFuture<List<@Nullable RecordMetadata>> written) {}
