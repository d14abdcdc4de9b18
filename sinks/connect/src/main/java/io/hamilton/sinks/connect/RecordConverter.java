package io.hamilton.sinks.connect;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Json;
import java.util.Arrays;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.connect.data.ConnectSchema;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.header.ConnectHeaders;
import org.apache.kafka.connect.sink.SinkRecord;
import org.jspecify.annotations.Nullable;

/** Makes Connect's records of the pipeline's. */
record RecordConverter(@Nullable Schema keySchema, @Nullable Schema valueSchema) {

    SinkRecord convert(io.hamilton.streams.sink.SinkRecord<Object, Object> record) {
        SchemaAndValue key = convert("key", keySchema, record.key());
        SchemaAndValue value = convert("value", valueSchema, record.value());
        ConnectHeaders headers = new ConnectHeaders();
        record.headers().forEach(header -> headers.add(header.key(), headerValue(header.value())));
        return new SinkRecord(
                record.origin().topic(),
                record.origin().partition(),
                key.schema(),
                key.value(),
                value.schema(),
                value.value(),
                record.offset(),
                // Connect has no times before 1970.
                record.timestamp() < 0 ? null : record.timestamp(),
                record.timestamp() < 0 ? TimestampType.NO_TIMESTAMP_TYPE : TimestampType.CREATE_TIME,
                headers);
    }

    private static SchemaAndValue convert(String part, @Nullable Schema schema, @Nullable Object value) {
        if (value == null) {
            return SchemaAndValue.NULL;
        }
        // The way through JSON also copies the value, which transforms and connectors may change.
        Object json = value instanceof byte[] || value instanceof String ? value : Json.parse(Json.toBytes(value));
        if (schema != null) {
            return new SchemaAndValue(schema, SchemaBinder.bind(part, schema, json));
        }
        Schema.Type type = json == null ? null : ConnectSchema.schemaType(json.getClass());
        return new SchemaAndValue(
                type != null && type.isPrimitive()
                        ? SchemaBuilder.type(type).optional().build()
                        : null,
                json);
    }

    private static SchemaAndValue headerValue(byte @Nullable [] bytes) {
        String text = bytes == null ? null : new String(bytes, UTF_8);
        return text == null || Arrays.equals(text.getBytes(UTF_8), bytes)
                ? new SchemaAndValue(Schema.OPTIONAL_STRING_SCHEMA, text)
                : new SchemaAndValue(Schema.OPTIONAL_BYTES_SCHEMA, bytes);
    }
}
