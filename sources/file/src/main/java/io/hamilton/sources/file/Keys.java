package io.hamilton.sources.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Json;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/** How a field becomes a message's key. */
final class Keys {
    private Keys() {}

    /** Text stays as it is, bytes are decoded as UTF-8, and all else is written as JSON. */
    static @Nullable String of(@Nullable Object field) {
        if (field instanceof byte[] bytes) {
            try {
                return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            } catch (CharacterCodingException e) {
                throw new IllegalArgumentException("its key is not UTF-8; give a loader that encodes it as text", e);
            }
        }
        return field == null || field instanceof String ? (String) field : Json.toText(field);
    }
}
