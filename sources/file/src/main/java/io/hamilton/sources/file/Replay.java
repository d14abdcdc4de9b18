package io.hamilton.sources.file;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Works out when messages are due. All are timed from the first, so that the time spent sending does not add up. */
final class Replay {
    private static final double NANOS_A_MILLI = 1e6;

    private final double speed;
    private final LongSupplier nanoClock;
    private @Nullable Long firstTimestamp;
    private long startNanos;

    Replay(double speed, LongSupplier nanoClock) {
        this.speed = speed;
        this.nanoClock = nanoClock;
    }

    /** How long to wait before sending a message of the given time, in whole milliseconds. */
    Duration waitFor(@Nullable Long timestamp) {
        if (speed == 0 || timestamp == null) {
            return Duration.ZERO;
        }
        if (firstTimestamp == null) {
            firstTimestamp = timestamp;
            startNanos = nanoClock.getAsLong();
        }
        double elapsed = (nanoClock.getAsLong() - startNanos) / NANOS_A_MILLI;
        return Duration.ofMillis(Math.max(0, (long) ((timestamp - firstTimestamp) / speed - elapsed)));
    }
}
