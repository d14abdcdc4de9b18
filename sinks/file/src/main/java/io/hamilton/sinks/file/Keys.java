package io.hamilton.sinks.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.error.HamiltonException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** How keys become text unless the user says otherwise. */
final class Keys {
    private Keys() {}

    /** Text stays as it is, bytes are decoded as UTF-8, and all else is written as JSON. */
    static String toText(Object key) {
        if (key instanceof byte[] bytes) {
            try {
                return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            } catch (CharacterCodingException e) {
                throw new HamiltonException("Cannot write the key: its bytes are not UTF-8; set a keySerializer", e);
            }
        }
        return key instanceof String text ? text : Json.toText(key);
    }
}
