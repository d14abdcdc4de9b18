package io.hamilton.sinks.jdbc;

import io.hamilton.streams.sink.SinkRecord;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one record does to the table.
 *
 * @param cells what to bind to each column; for a deletion, to each key column
 */
record Change(SinkRecord<Object, Object> record, Kind kind, Map<TableColumn, @Nullable Object> cells) {

    enum Kind {
        INSERT,
        UPSERT,
        DELETE
    }

    /** Whether one prepared statement serves both. */
    boolean hasShapeOf(Change other) {
        return kind == other.kind && cells.keySet().equals(other.cells.keySet());
    }
}
