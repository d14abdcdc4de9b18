package io.hamilton.streams.config;

import io.hamilton.streams.error.ConfigurationException;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/** When a run ends by itself. Immutable. */
public final class StopAfter {
    private final OptionalLong records;
    private final Optional<Duration> quiet;

    private StopAfter(OptionalLong records, Optional<Duration> quiet) {
        this.records = records;
        this.quiet = quiet;
    }

    /** Stops once this many input records, and all that followed from them, are committed. */
    public static StopAfter records(long count) {
        if (count < 1) {
            throw new ConfigurationException("Cannot stop after " + count + " records: the least is 1");
        }
        return new StopAfter(OptionalLong.of(count), Optional.empty());
    }

    /** Stops once there has been nothing to do for this long, and all that followed from the input is committed. */
    public static StopAfter quiet(Duration duration) {
        return new StopAfter(OptionalLong.empty(), Optional.of(duration));
    }

    /** Also stops once there has been nothing to do for this long. */
    public StopAfter orQuiet(Duration duration) {
        return new StopAfter(records, Optional.of(duration));
    }

    public OptionalLong recordLimit() {
        return records;
    }

    public Optional<Duration> quietLimit() {
        return quiet;
    }
}
