package io.hamilton.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.Application;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/** Looks state up by a key that was typed as text, whatever the type of the stream's keys. */
final class TypedKeys {
    private static final List<Function<String, Object>> READINGS = List.of(
            text -> text,
            Long::valueOf,
            Integer::valueOf,
            Short::valueOf,
            UUID::fromString,
            text -> text.getBytes(UTF_8),
            text -> Json.parse(text, Row.class));

    private TypedKeys() {}

    /** Tries the text as each type. Keys in JSON take any type, so an empty answer does not end the search. */
    static Row readState(Application app, String name, String text) {
        boolean fits = false;
        for (Function<String, Object> reading : READINGS) {
            try {
                Row values = app.readState(name, reading.apply(text));
                if (!values.isEmpty()) {
                    return values;
                }
                fits = true;
            } catch (IllegalArgumentException e) {
                // The text cannot be read as this type.
            } catch (HamiltonException e) {
                if (!(e.getCause() instanceof ClassCastException)) {
                    throw e;
                }
            }
        }
        if (!fits) {
            throw new HamiltonException(
                    "Cannot read '" + text + "' as a key of '" + name + "', whose keys are not text");
        }
        return new Row();
    }
}
