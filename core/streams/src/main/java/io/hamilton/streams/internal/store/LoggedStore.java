package io.hamilton.streams.internal.store;

import static java.util.Objects.requireNonNull;

import io.hamilton.state.ByteStore;
import io.hamilton.state.ByteStore.Pair;
import io.hamilton.state.CacheGroup;
import io.hamilton.state.CachedStore;
import io.hamilton.state.StoreException;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.internal.kafka.LogWriter;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One partition of a store, with its changelog. The local copy only ever holds what Kafka has committed, together with
 * its position in the changelog, so after any failure it needs just the rest of the changelog.
 */
public final class LoggedStore implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LoggedStore.class);

    private final StoreSpec spec;
    private final int partition;
    private final Storage.Lease lease;
    private final CacheGroup caches;
    private final InstantSource clock;

    private @Nullable CachedStore cache;
    private @Nullable ByteStore local;
    private @Nullable Position position;

    /** Whether the store holds the whole changelog, and nobody else writes to it. */
    private boolean current;

    private List<Pair> logged = List.of();
    private @Nullable LongSupplier lastLoggedOffset;

    public LoggedStore(StoreSpec spec, int partition, Storage.Lease lease, CacheGroup caches, InstantSource clock) {
        this.spec = spec;
        this.partition = partition;
        this.lease = lease;
        this.caches = caches;
        this.clock = clock;
    }

    /** The contents. A restore may replace this object. */
    public CachedStore cache() {
        return requireNonNull(cache, "The store is not open");
    }

    /** The contents as of the last checkpoint. */
    public ByteStore committed() {
        return requireNonNull(local, "The store is not open");
    }

    public boolean isCurrent() {
        return current;
    }

    /** Sends the changes since the last commit to the changelog. */
    public void log(LogWriter writer) {
        logged = cache().changes();
        String changelog = spec.changelog();
        if (changelog == null) {
            // With no other copy, the state goes first: a crash may then count a record twice, but never loses one.
            commitLocally();
            return;
        }
        long now = clock.millis();
        for (Iterator<Pair> changes = logged.iterator(); changes.hasNext(); ) {
            Pair change = changes.next();
            var record = new ProducerRecord<>(changelog, partition, now, change.key(), change.value());
            if (changes.hasNext()) {
                writer.send(record);
            } else {
                lastLoggedOffset = writer.sendTracked(record);
            }
        }
    }

    /** Writes what {@link #log} sent to the local copy. Call it only once Kafka has committed that. */
    public void commitLocally() {
        if (!cache().hasChanges()) {
            return;
        }
        Position next = position()
                .at(lastLoggedOffset == null ? position().offset() : lastLoggedOffset.getAsLong() + 1, clock.millis());
        logged.add(next.toPair());
        cache().commit(logged);
        position = next;
        logged = List.of();
        lastLoggedOffset = null;
    }

    /**
     * Notes that the store is still current, so that it is not taken for stale after a long quiet time. Call it only when
     * Kafka has just confirmed that this thread owns the partition.
     */
    public void confirmCurrent() {
        long now = clock.millis();
        if (current && now - position().currentAt() > spec.tombstoneLife().toMillis() / 100) {
            position = position().at(position().offset(), now);
            committed().write(List.of(position().toPair()));
        }
    }

    /** Drops uncommitted changes. The store has to catch up with its changelog before it is used again. */
    public void rollback() {
        if (cache != null) {
            cache.rollback();
        }
        logged = List.of();
        lastLoggedOffset = null;
        current = false;
    }

    /** If the error is damage to this store and the changelog can rebuild it, deletes the local copy and returns true. */
    public boolean discardIfDamaged(StoreException error) {
        if (!error.isDamageTo(local) || spec.changelog() == null) {
            return false;
        }
        wipe(String.valueOf(error.getMessage()));
        return true;
    }

    @Override
    public void close() {
        try (lease) {
            closeLocal();
        }
    }

    @Override
    public String toString() {
        return "store '" + spec.name() + "', partition " + partition;
    }

    @Nullable
    TopicPartition changelog() {
        return spec.changelog() == null ? null : new TopicPartition(spec.changelog(), partition);
    }

    long offset() {
        return position().offset();
    }

    /** Opens the local copy, or an empty one if it cannot be trusted to be a prefix of the changelog. */
    void reconcile(ChangelogState changelog) {
        try {
            open();
        } catch (StoreException e) {
            if (!e.isDamaged()) {
                throw e;
            }
            wipe(String.valueOf(e.getMessage()));
        }
        String distrust = position == null ? null : reasonToDistrust(position, changelog);
        if (distrust != null) {
            wipe(distrust);
        }
        open();
        if (position == null) {
            position = new Position(changelog.topicId(), changelog.start(), clock.millis(), spec.partitions());
        }
    }

    void openWithoutChangelog() {
        open();
        if (position != null && position.partitions() != spec.partitions()) {
            throw new ConfigurationException("Cannot use " + this + ": it was written for " + position.partitions()
                    + " partitions, and its input now has " + spec.partitions() + ", so its keys have moved");
        }
        position = new Position("", 0, clock.millis(), spec.partitions());
        current = true;
    }

    void restore(List<ConsumerRecord<byte[], byte[]>> records, long nextOffset) {
        List<Pair> changes = new ArrayList<>(records.size() + 1);
        records.forEach(record -> changes.add(new Pair(record.key(), record.value())));
        Position next = position().at(nextOffset, position().currentAt());
        changes.add(next.toPair());
        if (records.isEmpty()) {
            // Only transaction markers went by, so what is cached still holds.
            committed().write(changes);
        } else {
            cache().overwrite(changes);
        }
        position = next;
    }

    void markCurrent() {
        current = true;
        confirmCurrent();
    }

    private @Nullable String reasonToDistrust(Position held, ChangelogState changelog) {
        if (held.topicId().isEmpty()) {
            throw new ConfigurationException("Cannot use " + this + " with a changelog: it was last written without "
                    + "one, so it is the only copy. Keep changelogs off, or give the state up with clearState()");
        } else if (!held.topicId().equals(changelog.topicId())) {
            return "It was built from another changelog of the same name";
        } else if (held.offset() > changelog.end() || held.offset() < changelog.start()) {
            return "It ends at offset " + held.offset() + ", outside its changelog";
        }
        int commitMarker = spec.transactional() ? 1 : 0;
        if (held.offset() + commitMarker < changelog.end()
                && clock.millis() - held.currentAt() > spec.tombstoneLife().toMillis()) {
            return "It has been away for so long that compaction may have removed deletions which it missed";
        }
        return null;
    }

    private void open() {
        if (cache == null) {
            ByteStore opened = lease.open();
            local = opened;
            cache = caches.cache(opened);
            position = Position.readFrom(opened);
        }
    }

    private void wipe(String reason) {
        LOG.warn("Rebuilding {} from its changelog. {}", this, reason);
        closeLocal();
        lease.wipe();
    }

    private void closeLocal() {
        if (cache != null) {
            cache.close();
        }
        cache = null;
        local = null;
        position = null;
        current = false;
    }

    private Position position() {
        return requireNonNull(position, "The store is not open");
    }
}
