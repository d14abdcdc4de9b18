package io.hamilton.streams;

import io.hamilton.streams.data.MessageContext;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Messages as {@code print} shows them. */
final class Printed {

    private Printed() {}

    static String value(@Nullable Object value) {
        return value instanceof byte[] bytes ? "0x" + HexFormat.of().formatHex(bytes) : String.valueOf(value);
    }

    static String message(@Nullable Object value, MessageContext<?> context) {
        return "key=" + value(context.key()) + " timestamp=" + context.timestamp() + " headers=" + context.headers()
                + " value=" + value(value);
    }
}
