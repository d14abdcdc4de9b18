package io.hamilton.streams.state;

import java.time.Duration;

/** When a value in {@link State} is to go. From then on it reads as absent, and it is soon removed from the store. */
public record Expiry(Duration after, boolean byEventTime) {

    public Expiry {
        if (after.toMillis() < 1) {
            throw new IllegalArgumentException("An expiry needs at least a millisecond, not " + after);
        }
    }

    /** This long after the timestamp of the message being processed. It gives the same results on a replay. */
    public static Expiry afterEventTime(Duration after) {
        return new Expiry(after, true);
    }

    /** This long from now, by the clock. */
    public static Expiry afterClockTime(Duration after) {
        return new Expiry(after, false);
    }
}
