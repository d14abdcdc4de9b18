package io.hamilton.streams.topic;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/** UTF-8 text. Kafka's own serde replaces bytes that are not UTF-8, which would make different keys equal. */
final class TextSerde implements Serde<String> {
    private static final char REPLACEMENT = '\uFFFD';

    @Override
    public Serializer<String> serializer() {
        return (topic, text) -> text == null ? null : text.getBytes(UTF_8);
    }

    @Override
    public Deserializer<String> deserializer() {
        return (topic, bytes) -> bytes == null ? null : decode(bytes);
    }

    private static String decode(byte[] bytes) {
        String text = new String(bytes, UTF_8);
        try {
            return text.indexOf(REPLACEMENT) < 0
                    ? text
                    : UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(
                    "The bytes are not UTF-8 text; declare them as byte[].class, or give the topic their Serde", e);
        }
    }
}
