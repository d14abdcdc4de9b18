package io.hamilton.streams.join;

import io.hamilton.streams.error.ConfigurationException;
import java.time.Duration;
import java.util.Optional;

/**
 * Pairs each left message with every right one of its key from {@code backward} before it to {@code forward} after it,
 * both included. A pair has the later of the two timestamps. Immutable.
 *
 * <p>A message that is kept although it has no match goes on once none can come any more, with null for the other side.
 */
public record IntervalJoin(Kind kind, Duration backward, Duration forward, Duration grace, Optional<String> name) {

    /** Which sides' messages go on without a match. */
    public enum Kind {
        INNER,
        LEFT,
        RIGHT,
        OUTER
    }

    public IntervalJoin {
        if (backward.isNegative() || forward.isNegative() || grace.isNegative()) {
            throw new ConfigurationException("The reach and the grace of a join cannot be negative");
        }
    }

    public static IntervalJoin of(Kind kind, Duration backward, Duration forward) {
        return new IntervalJoin(kind, backward, forward, Duration.ZERO, Optional.empty());
    }

    /** How far out of order a message may be and still find all its matches. The default is zero. */
    public IntervalJoin withGrace(Duration wait) {
        return new IntervalJoin(kind, backward, forward, wait, name);
    }

    /** Names the join's state. The default comes from the two streams. */
    public IntervalJoin withName(String stateName) {
        return new IntervalJoin(kind, backward, forward, grace, Optional.of(stateName));
    }
}
