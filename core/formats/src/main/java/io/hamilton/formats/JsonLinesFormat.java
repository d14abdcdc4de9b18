package io.hamilton.formats;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.JsonException;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** One JSON value a line. Blank lines are skipped, and reading can go on after a bad one. A line holds at most 16 Mi characters. */
public final class JsonLinesFormat implements Format {
    private static final int MAX_LINE = 1 << 24;

    private final @Nullable Charset encoding;

    private JsonLinesFormat(@Nullable Charset encoding) {
        this.encoding = encoding;
    }

    /** The format with its encoding detected. */
    public static JsonLinesFormat of() {
        return new JsonLinesFormat(null);
    }

    /** Sets the encoding of files that have no byte-order mark. */
    public JsonLinesFormat withEncoding(Charset charset) {
        return new JsonLinesFormat(charset);
    }

    @Override
    public ValueReader read(Input input) throws IOException {
        return new Lines(input.name(), TextReader.open(input, encoding));
    }

    private static final class Lines implements ValueReader {
        private final String name;
        private final Reader text;
        private final char[] buffer = new char[8192];
        private int position;
        private int limit;
        private boolean afterReturn;
        private long line;
        private @Nullable Object value;

        Lines(String name, Reader text) {
            this.name = name;
            this.text = text;
        }

        @Override
        public boolean next() throws IOException {
            for (String json = readLine(); json != null; json = readLine()) {
                if (!json.isBlank()) {
                    try {
                        value = Json.parse(json.getBytes(StandardCharsets.UTF_8));
                        return true;
                    } catch (JsonException e) {
                        throw new MalformedValueException(
                                name,
                                line,
                                e.getCause() instanceof JsonProcessingException cause
                                        ? "it is not one whole JSON value: " + cause.getOriginalMessage()
                                        : "it is not JSON",
                                json);
                    }
                }
            }
            return false;
        }

        private @Nullable String readLine() throws IOException {
            line++;
            StringBuilder json = new StringBuilder();
            while (true) {
                if (position == limit) {
                    position = 0;
                    limit = Math.max(0, text.read(buffer));
                    if (limit == 0) {
                        return json.isEmpty() ? null : json.toString();
                    }
                }
                char c = buffer[position++];
                boolean endsReturn = afterReturn && c == '\n';
                afterReturn = c == '\r';
                if (endsReturn) {
                    continue;
                }
                if (c == '\n' || c == '\r') {
                    return json.toString();
                }
                if (json.length() == MAX_LINE) {
                    throw new FormatException(name, line, "it is longer than the limit of " + MAX_LINE + " characters");
                }
                json.append(c);
            }
        }

        @Override
        public @Nullable Object value() {
            return value;
        }

        @Override
        public long line() {
            return line;
        }

        @Override
        public void close() throws IOException {
            text.close();
        }
    }
}
