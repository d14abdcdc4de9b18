package io.hamilton.streams.internal.store;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.internal.kafka.Cluster;
import io.hamilton.streams.internal.kafka.LogReader;
import io.hamilton.streams.internal.kafka.TopicInfo;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings stores up to date with their changelogs, a little on each call, so that its thread can do other work too. */
public final class Restorer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Restorer.class);
    private static final long REPORT_EVERY_MILLIS = 5000;

    private record Goal(LoggedStore store, long end) {}

    private final Cluster cluster;
    private final InstantSource clock;
    private final Map<TopicPartition, Goal> goals = new LinkedHashMap<>();
    private @Nullable LogReader reader;
    private long restoredRecords;
    private long reportedAt;

    public Restorer(Cluster cluster, InstantSource clock) {
        this.cluster = cluster;
        this.clock = clock;
    }

    /**
     * Starts restoring. The goal is the very end of each changelog, past any transaction that the last owner left open,
     * so a store is not current until that transaction has been committed or aborted.
     */
    public void add(Collection<LoggedStore> stores) {
        Map<TopicPartition, LoggedStore> logged = new LinkedHashMap<>();
        for (LoggedStore store : stores) {
            TopicPartition changelog = store.changelog();
            if (changelog == null) {
                store.openWithoutChangelog();
            } else {
                logged.put(changelog, store);
            }
        }
        if (logged.isEmpty()) {
            return;
        }
        if (goals.isEmpty()) {
            reportedAt = clock.millis();
        }
        inspect(logged.keySet()).forEach((changelog, state) -> {
            LoggedStore store = requireNonNull(logged.get(changelog));
            store.reconcile(state);
            if (store.offset() >= state.end()) {
                store.markCurrent();
            } else {
                goals.put(changelog, new Goal(store, state.end()));
            }
        });
        if (!goals.isEmpty()) {
            reader().assign(goals.keySet());
            goals.forEach(
                    (changelog, goal) -> reader().seek(changelog, goal.store().offset()));
        }
    }

    /** Stops restoring these stores. */
    public void remove(Collection<LoggedStore> stores) {
        if (goals.values().removeIf(goal -> stores.contains(goal.store()))) {
            reader().assign(goals.keySet());
        }
    }

    /** How many offsets are still to be read. */
    public long remaining() {
        return goals.values().stream()
                .mapToLong(goal -> goal.end() - goal.store().offset())
                .sum();
    }

    /** Applies the next records, and returns whether any store got further. */
    public boolean advance(Duration timeout) {
        if (goals.isEmpty()) {
            return false;
        }
        ConsumerRecords<byte[], byte[]> records = reader().poll(timeout);
        List<LoggedStore> done = new ArrayList<>();
        // The reader's position is the judge: the last offsets may be markers, aborted records or gaps.
        records.nextOffsets().forEach((changelog, next) -> {
            Goal goal = requireNonNull(goals.get(changelog));
            goal.store().restore(records.records(changelog), next.offset());
            if (next.offset() >= goal.end()) {
                goal.store().markCurrent();
                done.add(goal.store());
            }
        });
        remove(done);
        restoredRecords += records.count();
        report();
        return !records.nextOffsets().isEmpty();
    }

    @Override
    public void close() {
        if (reader != null) {
            reader.close();
        }
    }

    private Map<TopicPartition, ChangelogState> inspect(Set<TopicPartition> changelogs) {
        Map<String, TopicInfo> topics =
                cluster.describe(changelogs.stream().map(TopicPartition::topic).toList());
        for (TopicPartition changelog : changelogs) {
            if (!topics.containsKey(changelog.topic())) {
                // A broker that has just started may not know the topic yet, so this counts as passing.
                throw new KafkaException("The changelog topic '" + changelog.topic() + "' is gone");
            }
        }
        Map<TopicPartition, Long> starts = cluster.startOffsets(changelogs);
        Map<TopicPartition, Long> ends = cluster.endOffsets(changelogs);
        Map<TopicPartition, ChangelogState> states = new LinkedHashMap<>();
        for (TopicPartition changelog : changelogs) {
            states.put(
                    changelog,
                    new ChangelogState(
                            requireNonNull(topics.get(changelog.topic())).id(),
                            requireNonNull(starts.get(changelog)),
                            requireNonNull(ends.get(changelog))));
        }
        return states;
    }

    private void report() {
        if (goals.isEmpty() && restoredRecords > 0) {
            LOG.info("Restored {} records of state", restoredRecords);
            restoredRecords = 0;
        } else if (!goals.isEmpty() && clock.millis() - reportedAt >= REPORT_EVERY_MILLIS) {
            reportedAt = clock.millis();
            LOG.info("Restoring {}: {} records read, up to {} to go", goals.keySet(), restoredRecords, remaining());
        }
    }

    private LogReader reader() {
        if (reader == null) {
            reader = cluster.reader();
        }
        return reader;
    }
}
