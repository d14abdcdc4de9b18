package io.hamilton.sinks.influxdb;

import io.hamilton.streams.data.Row;
import java.util.Collection;
import java.util.List;

/** Picks some of a row's columns. */
@FunctionalInterface
interface Columns {

    Collection<String> of(Row row) throws Exception;

    record Listed(List<String> names) implements Columns {
        @Override
        public Collection<String> of(Row row) {
            return names;
        }
    }
}
