package io.hamilton.streams.join;

import io.hamilton.streams.error.ConfigurationException;
import java.time.Duration;
import java.util.Optional;

/**
 * Pairs each left message with the right one of its key that was the latest at its time. Immutable.
 *
 * <p>A left message waits until event time has passed it by the grace, or the input is idle, so the match does not depend
 * on the order of arrival. A tombstone on the right ends that key's value from its time on.
 *
 * @param keepsUnmatched whether a left message without a match goes on, with null for the right value
 * @param grace empty if a left message does not wait at all
 * @param history how long a right value is kept after another has replaced it, for left messages that are late
 */
public record AsOfJoin(boolean keepsUnmatched, Optional<Duration> grace, Duration history, Optional<String> name) {

    public AsOfJoin {
        if (grace.orElse(Duration.ZERO).isNegative() || history.isNegative()) {
            throw new ConfigurationException("The grace and the history of a join cannot be negative");
        }
    }

    public static AsOfJoin inner() {
        return new AsOfJoin(false, Optional.of(Duration.ZERO), Duration.ofDays(7), Optional.empty());
    }

    public static AsOfJoin left() {
        return new AsOfJoin(true, inner().grace, inner().history, Optional.empty());
    }

    /** The default is zero. */
    public AsOfJoin withGrace(Duration wait) {
        return new AsOfJoin(keepsUnmatched, Optional.of(wait), history, name);
    }

    /** Joins each left message at once, with the right values that have arrived so far. */
    public AsOfJoin withoutWaiting() {
        return new AsOfJoin(keepsUnmatched, Optional.empty(), history, name);
    }

    /** The default is seven days. */
    public AsOfJoin withHistory(Duration kept) {
        return new AsOfJoin(keepsUnmatched, grace, kept, name);
    }

    /** Names the join's state. The default comes from the two streams. */
    public AsOfJoin withName(String stateName) {
        return new AsOfJoin(keepsUnmatched, grace, history, Optional.of(stateName));
    }
}
