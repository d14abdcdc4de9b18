package io.hamilton.sinks.pubsub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.pubsub.v1.PubsubMessage;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.sink.SinkRecord;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.header.Header;

/** Makes messages of records, within Pub/Sub's limits. */
final class Messages {
    /** Pub/Sub takes 10,000,000 bytes in a request, which also names the topic. */
    private static final int MAX_MESSAGE_BYTES = 9_999_000;

    private static final int MAX_ATTRIBUTES = 100;
    private static final int MAX_NAME_BYTES = 256;
    private static final int MAX_VALUE_BYTES = 1024;
    private static final List<String> OWN_ATTRIBUTES = List.of("_key", "_timestamp", "_offset", "_tombstone");

    private final CheckedFunction<Object, String> keySerializer;
    private final CheckedFunction<Object, byte[]> valueSerializer;

    Messages(CheckedFunction<Object, String> keySerializer, CheckedFunction<Object, byte[]> valueSerializer) {
        this.keySerializer = keySerializer;
        this.valueSerializer = valueSerializer;
    }

    /** Throws {@link InvalidMessageException} for a record that can never be published. */
    PubsubMessage of(SinkRecord<Object, Object> record) {
        Map<String, String> attributes = attributesOf(record.headers());
        PubsubMessage.Builder message = PubsubMessage.newBuilder();
        attributes.put("_timestamp", Long.toString(record.timestamp()));
        attributes.put("_offset", Long.toString(record.offset()));
        if (record.key() != null) {
            attributes.put("_key", serialize(keySerializer, record.key(), "keySerializer"));
        }
        if (record.value() == null) {
            attributes.put("_tombstone", "true");
        } else {
            message.setData(ByteString.copyFrom(serialize(valueSerializer, record.value(), "valueSerializer")));
        }
        checkLimit("the number of attributes", attributes.size(), MAX_ATTRIBUTES);
        attributes.forEach(Messages::checkAttribute);
        PubsubMessage built = message.putAllAttributes(attributes).build();
        checkLimit("the message's size in bytes", built.getSerializedSize(), MAX_MESSAGE_BYTES);
        return built;
    }

    static String keyText(Object key) {
        if (key instanceof byte[] bytes) {
            return utf8(bytes, "the key is not UTF-8 text; set a keySerializer that encodes it");
        }
        return key instanceof String text ? text : Json.toText(key);
    }

    static byte[] valueBytes(Object value) {
        if (value instanceof byte[] bytes) {
            return bytes;
        }
        return value instanceof String text ? text.getBytes(UTF_8) : Json.toBytes(value);
    }

    private static Map<String, String> attributesOf(MessageHeaders headers) {
        Map<String, String> attributes = new HashMap<>();
        for (Header header : headers) {
            String refusal = "the header '" + header.key() + "' is not UTF-8 text; encode or remove it";
            attributes.put(header.key(), header.value() == null ? "" : utf8(header.value(), refusal));
        }
        OWN_ATTRIBUTES.forEach(attributes::remove);
        return attributes;
    }

    private static <T> T serialize(CheckedFunction<Object, T> serializer, Object input, String option) {
        try {
            return requireNonNull(serializer.apply(input), "it returned null");
        } catch (InvalidMessageException e) {
            throw e;
        } catch (Exception e) {
            throw new InvalidMessageException("the " + option + " failed: " + e, e);
        }
    }

    private static void checkAttribute(String name, String value) {
        if (name.isEmpty() || name.regionMatches(true, 0, "goog", 0, 4)) {
            throw new InvalidMessageException("the header '" + name
                    + "' cannot be an attribute, whose name is never empty and never starts with 'goog'; rename it");
        }
        checkLimit("the size in bytes of an attribute's name", name.getBytes(UTF_8).length, MAX_NAME_BYTES);
        checkLimit("the size in bytes of the attribute '" + name + "'", value.getBytes(UTF_8).length, MAX_VALUE_BYTES);
    }

    private static void checkLimit(String measure, int actual, int limit) {
        if (actual > limit) {
            throw new InvalidMessageException(measure + " is " + actual + ", and Pub/Sub's limit is " + limit);
        }
    }

    private static String utf8(byte[] bytes, String refusal) {
        ByteString text = ByteString.copyFrom(bytes);
        if (!text.isValidUtf8()) {
            throw new InvalidMessageException(refusal);
        }
        return text.toStringUtf8();
    }
}
