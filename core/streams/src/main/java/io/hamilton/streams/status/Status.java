package io.hamilton.streams.status;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/**
 * How an application is doing on this instance. Counts run from its first start, and include work that was rolled back.
 *
 * @param steps by the ids of the {@link Topology}
 * @param lag for each of this instance's input partitions, how many offsets it has yet to process, as of its last fetch
 * @param offsetsToRestore how much of the changelogs is still to be read
 * @param pauses how often a sink has asked for one
 * @param rollbacks how often Kafka's errors or damaged state have sent it back to its last checkpoint
 * @param recentErrors the last twenty, newest first
 */
public record Status(
        Phase phase,
        List<Counts> steps,
        List<Lag> lag,
        long offsetsToRestore,
        long checkpoints,
        Duration timeInCheckpoints,
        long pauses,
        long rollbacks,
        long badRecords,
        List<Incident> recentErrors) {

    /** Where the application is in its life. */
    public enum Phase {
        /** It has not been started, or has ended well. */
        STOPPED,
        /** It is joining its group, restoring state, or waiting to try again. */
        STARTING,
        RUNNING,
        FAILED
    }

    /** The messages that have reached a step, and those among them that were late. */
    public record Counts(long received, long late) {}

    /** The backlog of one partition. */
    public record Lag(String topic, int partition, long offsets) {}

    /** Something that went wrong. The message may quote a record. */
    public record Incident(Instant time, String message) {}

    public long totalLag() {
        return lag.stream().mapToLong(Lag::offsets).sum();
    }
}
