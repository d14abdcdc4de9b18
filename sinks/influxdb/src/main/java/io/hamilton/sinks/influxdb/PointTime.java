package io.hamilton.sinks.influxdb;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import org.jspecify.annotations.Nullable;

/** Where a point's time comes from. */
@FunctionalInterface
interface PointTime {

    /** Returns the time as the user has it, or null for the record's timestamp. */
    @Nullable
    Object of(Row row) throws Exception;

    record OfRecord() implements PointTime {
        @Override
        public @Nullable Object of(Row row) {
            return null;
        }
    }

    record OfColumn(String name) implements PointTime {
        @Override
        public Object of(Row row) {
            Object time = row.require(name);
            if (time == null) {
                throw new HamiltonException("Cannot take the time from '" + name
                        + "': it is null; to fall back on the record's timestamp, give time(...) a function");
            }
            return time;
        }
    }
}
