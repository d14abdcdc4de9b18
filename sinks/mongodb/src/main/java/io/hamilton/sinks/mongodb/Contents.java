package io.hamilton.sinks.mongodb;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.sink.SinkRecord;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Decides what a record's document holds. */
record Contents(boolean messageMetadata, boolean topicMetadata, CheckedFunction<Row, ?> selector) {

    Row of(SinkRecord<Object, Row> record, Row value) throws Exception {
        if (messageMetadata) {
            value.set("__key", record.key())
                    .set("__timestamp", record.timestamp())
                    .set("__headers", headersOf(record));
        }
        if (topicMetadata) {
            value.set("__topic", record.origin().topic())
                    .set("__partition", record.origin().partition())
                    .set("__offset", record.offset());
        }
        return Values.row(selector.apply(value));
    }

    /** A name that occurs several times gets an array. */
    private static Row headersOf(SinkRecord<?, ?> record) {
        Map<String, List<@Nullable Object>> byName = new LinkedHashMap<>();
        for (Header header : record.headers()) {
            byName.computeIfAbsent(header.key(), name -> new ArrayList<>()).add(textOrBytes(header.value()));
        }
        Row headers = new Row();
        byName.forEach((name, values) -> headers.put(name, values.size() == 1 ? values.get(0) : values));
        return headers;
    }

    private static @Nullable Object textOrBytes(byte @Nullable [] bytes) {
        try {
            return bytes == null
                    ? null
                    : UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException notText) {
            return bytes;
        }
    }
}
