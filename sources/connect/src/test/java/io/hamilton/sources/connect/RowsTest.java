package io.hamilton.sources.connect;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.data.Row;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import org.apache.kafka.connect.data.Decimal;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.data.SchemaBuilder;
import org.apache.kafka.connect.data.Struct;
import org.apache.kafka.connect.data.Time;
import org.apache.kafka.connect.data.Timestamp;
import org.apache.kafka.connect.source.SourceRecord;
import org.junit.jupiter.api.Test;

class RowsTest {

    @Test
    void everyKindOfValueHasAJsonForm() {
        Schema schema = SchemaBuilder.struct()
                .field("price", Decimal.schema(2))
                .field(
                        "days",
                        SchemaBuilder.array(org.apache.kafka.connect.data.Date.SCHEMA)
                                .build())
                .field("time", Time.SCHEMA)
                .field(
                        "at",
                        SchemaBuilder.map(Schema.INT32_SCHEMA, Timestamp.SCHEMA).build())
                .field("bytes", Schema.BYTES_SCHEMA)
                .field(
                        "unset",
                        SchemaBuilder.string()
                                .optional()
                                .defaultValue("default")
                                .build())
                .field("implied", SchemaBuilder.int8().defaultValue((byte) 3).build())
                .build();
        Struct struct = new Struct(schema)
                .put("price", new BigDecimal("12345678901234567890.10"))
                .put("days", List.of(Date.from(Instant.parse("1969-12-31T00:00:00Z"))))
                .put("time", Date.from(Instant.parse("1970-01-01T06:30:00Z")))
                .put("at", Map.of(7, Date.from(Instant.parse("2026-01-02T03:04:05.006Z"))))
                .put("bytes", ByteBuffer.wrap(new byte[] {9, 1, 2, 3}, 1, 3));

        assertThat(Json.toText(Rows.plain(schema, struct)))
                .isEqualTo(
                        "{\"price\":12345678901234567890.10,\"days\":[\"1969-12-31\"],\"time\":\"06:30:00\","
                                + "\"at\":{\"7\":\"2026-01-02T03:04:05.006Z\"},\"bytes\":\"AQID\",\"unset\":null,\"implied\":3}");
    }

    @Test
    void aRecordKeepsItsKeyTimeHeadersAndTopic() {
        SourceRecord record = new SourceRecord(null, null, "lines", null, null, Map.of("id", 1), null, "text", 42L);
        record.headers().addInt("count", 5).addBytes("raw", new byte[] {-1}).addString("none", null);

        MessageHeaders headers = MessageHeaders.of("count", "5")
                .plus("raw", new byte[] {-1})
                .plus("none", (byte[]) null)
                .plus("connect.topic", "lines");
        assertThat(Rows.toMessage(record)).isEqualTo(new Message<>("{\"id\":1}", Row.of("value", "text"), 42, headers));
    }
}
