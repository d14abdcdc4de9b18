package io.hamilton.sinks.iceberg;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.JsonException;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.sink.SinkRecord;
import org.apache.iceberg.types.Types.StructType;
import org.jspecify.annotations.Nullable;

/** What row a record becomes, and how the schema may change for it. */
record RowPolicy(boolean autoUpdate, boolean integersAsFloats, boolean keepTombstones) {
    static final String TIMESTAMP = "_timestamp";
    static final String KEY = "_key";

    /**
     * Reads the value as JSON, so that it gives the same columns whether or not it came through a topic. Throws {@link
     * InvalidRowException}.
     */
    static Row rowOf(SinkRecord<Object, Object> record, StructType columns) {
        Object value = record.value() == null ? new Row() : asJson(record.value());
        if (!(value instanceof Row row)) {
            throw new InvalidRowException("the value has no fields; make it a Row, a map, a record or a bean");
        }
        if (columns.field(TIMESTAMP) != null) {
            row.putIfAbsent(TIMESTAMP, record.timestamp());
        }
        if (columns.field(KEY) != null && record.key() != null) {
            row.putIfAbsent(KEY, record.key() instanceof byte[] ? record.key() : asJson(record.key()));
        }
        return row;
    }

    private static @Nullable Object asJson(Object value) {
        try {
            return value instanceof String ? value : Json.convert(value, Object.class);
        } catch (JsonException e) {
            throw new InvalidRowException(String.valueOf(e.getMessage()));
        }
    }
}
