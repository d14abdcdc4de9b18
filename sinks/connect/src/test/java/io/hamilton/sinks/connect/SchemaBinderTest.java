package io.hamilton.sinks.connect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaBinderTest {
    private static final Schema SCHEMA = SchemaBuilder.struct()
            .field("id", Schema.INT8_SCHEMA)
            .field("price", Decimal.builder(2).optional().build())
            .field("ratio", Schema.OPTIONAL_FLOAT32_SCHEMA)
            .field(
                    "day",
                    org.apache.kafka.connect.data.Date.builder().optional().build())
            .field("time", Time.builder().optional().build())
            .field("seen", SchemaBuilder.array(Timestamp.SCHEMA).optional().build())
            .field(
                    "flags",
                    SchemaBuilder.map(Schema.INT16_SCHEMA, Schema.BOOLEAN_SCHEMA)
                            .optional()
                            .build())
            .field("bytes", Schema.OPTIONAL_BYTES_SCHEMA)
            .field("unit", SchemaBuilder.string().defaultValue("kg").build())
            .build();

    @Test
    void jsonBecomesConnectsTypes() {
        String json = """
                {"id": "7", "price": 1.5, "ratio": 0.5, "day": "1969-12-31", "time": "06:30:00",
                 "seen": [1000, "1970-01-01T02:00:00+01:00"], "flags": {"3": true}, "bytes": "AQI="}""";
        assertThat(SchemaBinder.bind("value", SCHEMA, json))
                .isEqualTo(new Struct(SCHEMA)
                        .put("id", (byte) 7)
                        .put("price", new BigDecimal("1.50"))
                        .put("ratio", 0.5f)
                        .put("day", date("1969-12-31T00:00:00Z"))
                        .put("time", date("1970-01-01T06:30:00Z"))
                        .put("seen", List.of(date("1970-01-01T00:00:01Z"), date("1970-01-01T01:00:00Z")))
                        .put("flags", Map.of((short) 3, true))
                        .put("bytes", new byte[] {1, 2})
                        .put("unit", "kg"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                              | value.id: it is null or missing
            {"id": 1.5}                     | value.id: it does not fit the type INT8
            {"id": 128}                     | value.id: it does not fit
            {"id": 1, "price": 0.125}       | value.price: it does not fit
            {"id": 1, "ratio": 1e300}       | value.ratio: it does not fit
            {"id": 1, "day": "yesterday"}   | value.day: it does not fit
            {"id": 1, "seen": [true]}       | value.seen[]: it does not fit
            {"id": 1, "bytes": "?"}         | value.bytes: it does not fit
            {"id": 1, "extra": 1}           | value.extra: the schema has no such field
            [1]                             | value: it does not fit the type STRUCT
            """)
    void whatDoesNotFitIsNamed(String json, String problem) {
        assertThatThrownBy(() -> SchemaBinder.bind("value", SCHEMA, json))
                .hasMessageContainingAll(problem, "valueSchema");
    }

    private static Date date(String time) {
        return Date.from(Instant.parse(time));
    }
}
