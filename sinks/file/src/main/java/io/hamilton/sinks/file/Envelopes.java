package io.hamilton.sinks.file;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.sink.SinkRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts a record's timestamp, key and value into one row, under the names that Quix Streams gives them. */
record Envelopes(boolean columnar, CheckedFunction<Object, String> keySerializer) {
    private static final String TIMESTAMP = "_timestamp";
    private static final String KEY = "_key";
    private static final String VALUE = "_value";

    /** Returns null for a tombstone that is left out, and throws for a record that can never be written. */
    @Nullable
    Row wrap(SinkRecord<?, ?> record) throws Exception {
        Object value = record.value();
        if (columnar && value == null) {
            return null;
        }
        Row row = new Row()
                .set(TIMESTAMP, record.timestamp())
                .set(KEY, record.key() == null ? null : keySerializer.apply(record.key()));
        if (columnar && value != null) {
            row.putAll(columnsOf(value));
        } else {
            row.set(VALUE, value);
        }
        // What cannot be serialized has to fail here, where it does not take its whole batch with it.
        var unused = Json.toBytes(row);
        return row;
    }

    private static Row columnsOf(Object value) {
        Object plain = value instanceof Row ? value : Json.parse(Json.toBytes(value));
        if (!(plain instanceof Row columns)) {
            throw new HamiltonException("Cannot write a " + value.getClass().getSimpleName()
                    + " as columns: it is not an object; put it into a Row, or write JSON Lines");
        }
        for (String reserved : List.of(TIMESTAMP, KEY)) {
            if (columns.containsKey(reserved)) {
                throw new HamiltonException("Cannot write the field '" + reserved
                        + "': that column holds the message's own; rename the field");
            }
        }
        return columns;
    }
}
