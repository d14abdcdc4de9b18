package io.hamilton.streams.internal.worker;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.config.LostInput;
import io.hamilton.streams.config.StartPosition;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.internal.kafka.Cluster;
import io.hamilton.streams.internal.kafka.GroupReader;
import io.hamilton.streams.internal.plan.Settings;
import io.hamilton.streams.internal.store.LoggedStore;
import io.hamilton.streams.internal.store.Restorer;
import io.hamilton.streams.internal.task.InputQueue;
import io.hamilton.streams.internal.task.Task;
import io.hamilton.streams.internal.task.Workbench;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes tasks that are not running to where they can: stores leased, offsets known, stores caught up. */
final class TaskStarter implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(TaskStarter.class);

    private final Settings settings;
    private final Cluster cluster;
    private final GroupReader reader;
    private final Restorer restorer;
    private final Set<Task> restoring = new LinkedHashSet<>();
    private final Map<Task, Long> lockedOutSince = new HashMap<>();

    TaskStarter(Workbench bench, Cluster cluster, GroupReader reader) {
        this.settings = bench.layout().settings();
        this.cluster = cluster;
        this.reader = reader;
        this.restorer = new Restorer(cluster, bench.clock());
    }

    /** Does a bounded share of the work, and returns whether anything moved. */
    boolean advance(Collection<Task> tasks, Duration maxWait, long now) {
        List<Task> waiting = tasks.stream()
                .filter(task -> !task.isRunning() && !restoring.contains(task) && !task.isResting(now))
                .filter(task -> hasItsStores(task, now))
                .toList();
        boolean moved = !waiting.isEmpty() && begin(waiting, now);
        moved |= restorer.advance(maxWait);
        for (Task task : List.copyOf(restoring)) {
            if (task.stores().stream().allMatch(LoggedStore::isCurrent)) {
                restoring.remove(task);
                task.run(reader.groupMetadata().generationId(), now);
                moved = true;
            }
        }
        return moved;
    }

    long offsetsToRestore() {
        return restorer.remaining();
    }

    /** Forgets how far a task had come. */
    void abandon(Task task) {
        restoring.remove(task);
        lockedOutSince.remove(task);
        restorer.remove(task.stores());
    }

    /** Deals with input that was deleted before it was read. */
    void onOutOfRange(InputQueue queue, long wanted) {
        TopicPartition partition = queue.partition();
        OffsetAndMetadata committed = cluster.committed(settings.group()).get(partition);
        if (committed != null && committed.offset() > wanted) {
            // This thread was frozen, and what it wants was purged after its successor had processed it.
            throw new KafkaException("Another member of the group has gone further in " + partition);
        }
        long start = requireNonNull(cluster.startOffsets(List.of(partition)).get(partition));
        long end = requireNonNull(cluster.endOffsets(List.of(partition)).get(partition));
        String gap = "offset " + wanted + " of topic '" + partition.topic() + "', partition " + partition.partition()
                + ", which now holds offsets " + start + " to " + end;
        if (settings.onLostInput() == LostInput.FAIL) {
            throw new HamiltonException("Cannot go on from " + gap + ". Records were deleted before they were read, "
                    + "or the topic was created anew; onLostInput(SKIP) goes on from the oldest record");
        }
        LOG.warn("Skipping lost input: cannot go on from {}", gap);
        reader.seek(partition, start);
        queue.skipTo(start);
    }

    private boolean hasItsStores(Task task, long now) {
        if (task.tryLeaseStores()) {
            lockedOutSince.remove(task);
            return true;
        }
        long since = lockedOutSince.computeIfAbsent(task, locked -> now);
        if (now - since > settings.outageTimeout().toMillis()) {
            throw new HamiltonException("Cannot open the state of " + task + ": another process that shares the state "
                    + "folder has held it for " + settings.outageTimeout()
                    + "; end it, or give each a folder of its own");
        }
        return false;
    }

    /** The offsets come first: once they are stable, the changelogs' ends cover all that was committed with them. */
    private boolean begin(List<Task> tasks, long now) {
        List<InputQueue> queues =
                tasks.stream().flatMap(task -> task.queues().stream()).toList();
        var committed =
                reader.stableOffsets(queues.stream().map(InputQueue::partition).collect(Collectors.toSet()));
        if (committed.isEmpty()) {
            return false;
        }
        Map<TopicPartition, Long> offsets = new HashMap<>();
        committed.get().forEach((partition, offset) -> offsets.put(partition, offset.offset()));
        offsets.putAll(firstOffsets(queues.stream()
                .filter(queue -> !offsets.containsKey(queue.partition()))
                .toList()));
        for (InputQueue queue : queues) {
            long offset = requireNonNull(offsets.get(queue.partition()));
            queue.startAt(offset, now);
            reader.seek(queue.partition(), offset);
        }
        restorer.add(tasks.stream().flatMap(task -> task.stores().stream()).toList());
        restoring.addAll(tasks);
        return true;
    }

    private Map<TopicPartition, Long> firstOffsets(List<InputQueue> unread) {
        List<TopicPartition> fromStart = new ArrayList<>();
        List<TopicPartition> fromEnd = new ArrayList<>();
        for (InputQueue queue : unread) {
            boolean skips = settings.startFrom() == StartPosition.LATEST
                    && !queue.input().isOwn()
                    && queue.input().source() == null;
            (skips ? fromEnd : fromStart).add(queue.partition());
        }
        Map<TopicPartition, Long> offsets = new HashMap<>();
        if (!fromEnd.isEmpty()) {
            offsets.putAll(cluster.endOffsets(fromEnd));
            // Committed at once, or a rollback would move the start and skip what came in between.
            Map<TopicPartition, OffsetAndMetadata> starts = new HashMap<>();
            offsets.forEach((partition, offset) -> starts.put(partition, new OffsetAndMetadata(offset)));
            reader.commit(starts);
        }
        if (!fromStart.isEmpty()) {
            offsets.putAll(cluster.startOffsets(fromStart));
        }
        return offsets;
    }

    @Override
    public void close() {
        restorer.close();
    }
}
