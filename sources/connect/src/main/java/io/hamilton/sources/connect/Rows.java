package io.hamilton.sources.connect;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.data.Row;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import org.apache.kafka.connect.data.Field;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** Turns Connect's data into rows. */
final class Rows {
    private static final String DATE = org.apache.kafka.connect.data.Date.LOGICAL_NAME;

    private Rows() {}

    static Message<String, Row> toMessage(SourceRecord record) {
        MessageHeaders headers = MessageHeaders.empty();
        for (var header : record.headers()) {
            Object value = plain(header.schema(), header.value());
            headers = value == null || value instanceof byte[]
                    ? headers.plus(header.key(), (byte[]) value)
                    : headers.plus(header.key(), text(value));
        }
        if (record.topic() != null) {
            headers = headers.plus(ConnectSource.TOPIC_HEADER, record.topic());
        }
        Object key = plain(record.keySchema(), record.key());
        Object value = plain(record.valueSchema(), record.value());
        return new Message<>(
                key == null ? null : text(key),
                value == null || value instanceof Row ? (Row) value : Row.of("value", value),
                requireNonNullElse(record.timestamp(), System.currentTimeMillis()),
                headers);
    }

    /** Returns the value in the types that a row holds. Times become ISO-8601 text. */
    static @Nullable Object plain(@Nullable Schema schema, @Nullable Object value) {
        if (value instanceof Struct struct) {
            Row row = new Row();
            for (Field field : struct.schema().fields()) {
                // A null that a database holds is not its column's default.
                Object cell = field.schema().isOptional() ? struct.getWithoutDefault(field.name()) : struct.get(field);
                row.put(field.name(), plain(field.schema(), cell));
            }
            return row;
        } else if (value instanceof Map<?, ?> map) {
            boolean typed = schema != null && schema.type() == Schema.Type.MAP;
            Schema keys = typed ? requireNonNull(schema).keySchema() : null;
            Schema values = typed ? requireNonNull(schema).valueSchema() : null;
            Row row = new Row();
            map.forEach((key, cell) -> row.put(text(plain(keys, key)), plain(values, cell)));
            return row;
        } else if (value instanceof Collection<?> items) {
            Schema element = schema != null && schema.type() == Schema.Type.ARRAY ? schema.valueSchema() : null;
            return items.stream().map(item -> plain(element, item)).toList();
        } else if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return bytes;
        }
        return value instanceof Date date ? time(schema == null ? null : schema.name(), date) : value;
    }

    @SuppressWarnings("JavaUtilDate") // it is Connect's type for times, and its SQL subclasses refuse toInstant
    private static String time(@Nullable String logicalType, Date date) {
        Instant instant = Instant.ofEpochMilli(date.getTime());
        if (DATE.equals(logicalType)) {
            return LocalDate.ofInstant(instant, ZoneOffset.UTC).toString();
        }
        return Time.LOGICAL_NAME.equals(logicalType)
                ? DateTimeFormatter.ISO_LOCAL_TIME.format(instant.atOffset(ZoneOffset.UTC))
                : instant.toString();
    }

    private static String text(@Nullable Object plain) {
        return plain instanceof String text ? text : Json.toText(plain);
    }
}
