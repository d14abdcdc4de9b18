package io.hamilton.streams.internal.task;

import io.hamilton.streams.internal.kafka.GroupReader;
import io.hamilton.streams.internal.kafka.LogWriter;
import io.hamilton.streams.internal.plan.Settings;
import io.hamilton.streams.internal.store.LoggedStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Commits a thread's work, in the order on which every guarantee rests. */
public final class Checkpoint {
    private final Workbench bench;
    private final GroupReader reader;
    private final Supplier<LogWriter> writer;
    private final SinkFlusher sinks;
    private final boolean transactional;

    public Checkpoint(Workbench bench, GroupReader reader, Supplier<LogWriter> writer) {
        Settings settings = bench.layout().settings();
        this.bench = bench;
        this.reader = reader;
        this.writer = writer;
        this.sinks = new SinkFlusher(
                bench.outbox(), bench.badRecords(), settings.clients().maxPollInterval());
        this.transactional = settings.isTransactional();
    }

    /** Commits the tasks. If this throws, they must be suspended: only Kafka knows what was committed. */
    public void commit(List<Task> tasks) {
        long now = bench.clock().millis();
        tasks.forEach(task -> task.prepareCheckpoint(now));
        List<LoggedStore> stores =
                tasks.stream().flatMap(task -> task.stores().stream()).toList();

        // No transaction fences a sink, or a changelog without transactions, against an owner that was frozen.
        boolean hasSinkRecords = !bench.outbox().pendingInSinks().isEmpty();
        if (hasSinkRecords
                || (!transactional
                        && stores.stream().anyMatch(store -> store.cache().hasChanges()))) {
            confirmOwnership(tasks);
        }
        if (hasSinkRecords) {
            sinks.flush();
        }

        bench.outbox().sendHeld();
        if (!transactional) {
            // State that says "already sent" must never get ahead of the output that it speaks of.
            writer.get().commit();
        }
        stores.forEach(store -> store.log(writer.get()));
        commitToKafka(tasks);

        tasks.forEach(task -> task.markCommitted(now));
        stores.forEach(LoggedStore::commitLocally);
        stores.forEach(LoggedStore::confirmCurrent);
    }

    /** Fails unless the group's coordinator still takes this thread for the owner of the tasks. */
    public void confirmOwnership(List<Task> tasks) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        tasks.forEach(task -> task.addCommittedOffsets(offsets));
        reader.commit(offsets);
    }

    /** Drops the output that has not been sent, and has the sinks drop theirs. */
    public void discard() {
        bench.caches().keepStaged();
        bench.outbox().discard();
    }

    private void commitToKafka(List<Task> tasks) {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        tasks.forEach(task -> task.addOffsets(offsets));
        if (transactional) {
            writer.get().sendOffsets(offsets, reader.groupMetadata());
            writer.get().commit();
        } else {
            writer.get().commit();
            reader.commit(offsets);
        }
    }
}
