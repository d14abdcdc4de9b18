package io.hamilton.sinks.influxdb;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import java.time.Duration;
import java.time.Instant;

/** Reads a point's time, as a count of the precision's units since 1970. */
final class Times {
    private static final long NANOS_PER_SECOND = 1_000_000_000;
    private static final long NANOS_IN_1970 = Duration.ofDays(365).toNanos();

    /** No time since 2001 is a smaller number, in any unit. */
    private static final long SMALLEST_RECENT_COUNT = 1_000_000_000;

    private Times() {}

    static long count(Object time, TimePrecision precision) {
        Row cell = Row.of("time", time);
        try {
            if (!cell.isNumber("time")) {
                Instant instant = cell.getInstant("time");
                long nanos = Math.addExact(
                        Math.multiplyExact(instant.getEpochSecond(), NANOS_PER_SECOND), instant.getNano());
                return Math.floorDiv(nanos, precision.nanos);
            }
            long count = cell.getLong("time");
            long nanos = Math.multiplyExact(count, precision.nanos);
            if (count >= SMALLEST_RECENT_COUNT && nanos < NANOS_IN_1970) {
                throw new HamiltonException("Cannot write the time " + time + ": in " + precision
                        + " it falls in 1970; set timePrecision to its unit, or give an Instant if 1970 is meant");
            }
            return count;
        } catch (ArithmeticException e) {
            throw new HamiltonException(
                    "Cannot write the time " + time + " in " + precision
                            + ": InfluxDB holds the years 1678 to 2261; check that timePrecision is its unit",
                    e);
        }
    }
}
