package io.hamilton.streams.internal.worker;

import java.time.Duration;

/** Decides when a checkpoint is due. */
final class Pacer {
    /** How long work may wait for a checkpoint once there is no more input. */
    static final long LULL_MILLIS = 50;

    private static final long NOT_YET = Long.MIN_VALUE;
    private static final long UNLIMITED = Long.MAX_VALUE / 2;

    private final long intervalMillis;
    private final boolean feedsSinks;
    private long openedAt = NOT_YET;
    private long lastWorkAt;
    private long pieces;
    private long pieceLimit = UNLIMITED;

    Pacer(Duration interval, boolean feedsSinks) {
        this.intervalMillis = interval.toMillis();
        this.feedsSinks = feedsSinks;
    }

    /** Notes that there is something to commit. */
    void open(long now) {
        if (openedAt == NOT_YET) {
            openedAt = now;
        }
    }

    void countPiece(long now) {
        open(now);
        lastWorkAt = now;
        pieces++;
    }

    boolean isOpen() {
        return openedAt != NOT_YET;
    }

    /** Whether the checkpoint is as old or as large as it may get. */
    boolean isRipe(long now) {
        // A clock that was set back must not put the checkpoint off.
        return isOpen() && (pieces >= pieceLimit || now - openedAt >= intervalMillis || now < openedAt);
    }

    /**
     * How long until a lull in the input justifies an early checkpoint. A steady trickle that the thread keeps up with
     * counts as one, except with sinks, for which small batches are costly.
     */
    long untilLull(long now, boolean caughtUp) {
        long since = (caughtUp && !feedsSinks) ? openedAt : Math.max(openedAt, lastWorkAt);
        return Math.max(0, since + LULL_MILLIS - now);
    }

    void committed() {
        if (pieces >= pieceLimit) {
            pieceLimit = Math.min(UNLIMITED, pieceLimit + pieceLimit / 4 + 1);
        }
        reset();
    }

    /** The next try is smaller, or a sink with a rate limit would be offered the same batch for ever. */
    void refused() {
        if (pieces > 0) {
            pieceLimit = Math.max(1, pieces / 2);
        }
        reset();
    }

    void reset() {
        openedAt = NOT_YET;
        pieces = 0;
    }
}
