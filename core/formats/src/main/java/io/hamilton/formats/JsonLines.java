package io.hamilton.formats;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.hamilton.streams.function.CheckedFunction;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads the lines of one file as values. */
final class JsonLines implements ValueReader {
    private static final int MAX_LINE = 1 << 24;

    private final String name;
    private final Reader text;
    private final CheckedFunction<String, @Nullable Object> parser;
    private final char[] buffer = new char[8192];
    private int position;
    private int limit;
    private boolean afterReturn;
    private boolean ended;
    private long line;
    private @Nullable Object value;
    private Completeness completeness = Completeness.WHOLE;

    JsonLines(String name, Reader text, CheckedFunction<String, @Nullable Object> parser) {
        this.name = name;
        this.text = text;
        this.parser = parser;
    }

    @Override
    public boolean next() throws IOException {
        while (!ended) {
            String json = Cells.withoutMark(readLine());
            if (!json.isBlank()) {
                parse(json);
                return true;
            }
        }
        return false;
    }

    private void parse(String json) throws MalformedValueException {
        boolean closed = ended && json.stripTrailing().endsWith("}");
        completeness = !ended || closed ? Completeness.WHOLE : Completeness.UNSURE;
        try {
            value = parser.apply(json);
        } catch (Exception e) {
            String reason = e.getCause() instanceof JsonProcessingException cause
                    ? "it is not one whole JSON value: " + JsonFaults.describe(cause)
                    : "it cannot be parsed: " + e;
            if (ended && json.stripLeading().startsWith("{") && (!closed || reason.contains("end-of-input"))) {
                completeness = Completeness.PARTIAL;
            }
            if (line == 1 && json.strip().matches("[\\[{]|\\[.*,")) {
                reason += "; if values span lines, read the file as JSON, not JSON Lines";
            }
            throw new MalformedValueException(name, line, reason, json);
        }
    }

    private String readLine() throws IOException {
        line++;
        StringBuilder json = new StringBuilder();
        while (fill()) {
            if (afterReturn && buffer[position] == '\n') {
                position++;
            }
            afterReturn = false;
            int start = position;
            while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
                position++;
            }
            if (json.append(buffer, start, position - start).length() > MAX_LINE) {
                throw new FormatException(name, line, "it is longer than the limit of " + MAX_LINE + " characters");
            }
            if (position < limit) {
                afterReturn = buffer[position++] == '\r';
                break;
            }
        }
        return json.toString();
    }

    private boolean fill() throws IOException {
        if (position == limit) {
            position = 0;
            try {
                limit = Math.max(0, text.read(buffer));
            } catch (CutCharacterException e) {
                completeness = Completeness.PARTIAL;
                throw e;
            }
            ended = limit == 0;
        }
        return !ended;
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
    public Completeness completeness() {
        return completeness;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
