package io.hamilton.sinks.file;

import de.siegmar.fastcsv.writer.LineDelimiter;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBackpressureException;
import io.hamilton.streams.sink.SinkBatch;
import io.hamilton.streams.sink.SinkRecord;
import java.io.IOException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Appends the records of all partitions to one CSV file, with the columns {@code key}, {@code value}, {@code timestamp},
 * {@code topic}, {@code partition} and {@code offset}. A missing key and a tombstone are empty cells.
 *
 * <p>Rows are on disk before their checkpoint commits, and a replay may repeat them. A record that a serializer fails on
 * goes to the bad-record handler. A file with another header is refused at start.
 */
public final class CsvSink extends BatchingSink<Object, Object> {
    private static final Pattern FORMULA = Pattern.compile("\\s*+[=+\\-@]|[\\t\\r]");
    private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?([eE][-+]?\\d+)?");

    private final CsvFile file;
    private final CheckedFunction<Object, String> keySerializer;
    private final CheckedFunction<Object, String> valueSerializer;
    private final boolean escapeFormulas;

    private CsvSink(Builder builder) {
        file = new CsvFile(builder.file, builder.separator, builder.quote, builder.lineEnd);
        keySerializer = builder.keySerializer;
        valueSerializer = builder.valueSerializer;
        escapeFormulas = builder.escapeFormulas;
    }

    public static CsvSink of(Path file) {
        return builder(file).build();
    }

    public static Builder builder(Path file) {
        return new Builder(file);
    }

    @Override
    public void open() throws IOException {
        file.append(List.of());
    }

    @Override
    protected void write(SinkBatch<Object, Object> batch) throws IOException {
        List<List<String>> rows = new ArrayList<>(batch.size());
        for (SinkRecord<Object, Object> record : batch) {
            try {
                rows.add(cellsOf(record));
            } catch (Exception e) {
                batch.reject(record, e);
            }
        }
        try {
            file.append(rows);
        } catch (OverlappingFileLockException e) {
            throw new SinkBackpressureException(Duration.ZERO, "another sink of this process is writing the file", e);
        }
    }

    private List<String> cellsOf(SinkRecord<Object, Object> record) throws Exception {
        return List.of(
                record.key() == null ? "" : asText(keySerializer.apply(record.key())),
                record.value() == null ? "" : asText(valueSerializer.apply(record.value())),
                Long.toString(record.timestamp()),
                asText(record.origin().topic()),
                Integer.toString(record.origin().partition()),
                Long.toString(record.offset()));
    }

    private String asText(String cell) {
        return escapeFormulas
                        && FORMULA.matcher(cell).lookingAt()
                        && !NUMBER.matcher(cell).matches()
                ? "'" + cell
                : cell;
    }

    /** Collects the settings of a sink. Not thread-safe. */
    public static final class Builder {
        private final Path file;
        private char separator = ',';
        private char quote = '"';
        private LineDelimiter lineEnd = LineDelimiter.CRLF;
        private CheckedFunction<Object, String> keySerializer = Keys::toText;
        private CheckedFunction<Object, String> valueSerializer = Json::toText;
        private boolean escapeFormulas = true;

        private Builder(Path file) {
            this.file = file;
        }

        public Builder separator(char character) {
            separator = character;
            return this;
        }

        public Builder quote(char character) {
            quote = character;
            return this;
        }

        /** Sets what ends a row: {@code "\r\n"}, which is the default, or {@code "\n"}. */
        public Builder lineEnd(String characters) {
            lineEnd = switch (characters) {
                case "\r\n" -> LineDelimiter.CRLF;
                case "\n" -> LineDelimiter.LF;
                default -> throw new ConfigurationException("Cannot end rows in that way: give \\r\\n or \\n");
            };
            return this;
        }

        /** Turns each key that is not null into text. By default bytes are decoded as UTF-8, and objects become JSON. */
        public Builder keySerializer(CheckedFunction<Object, String> serializer) {
            keySerializer = serializer;
            return this;
        }

        /** Turns each value that is not null into text. The default is JSON. */
        public Builder valueSerializer(CheckedFunction<Object, String> serializer) {
            valueSerializer = serializer;
            return this;
        }

        /** Whether text that a spreadsheet would run as a formula gets an apostrophe before it. By default it does. */
        public Builder escapeFormulas(boolean escape) {
            escapeFormulas = escape;
            return this;
        }

        public CsvSink build() {
            if (separator == quote || !("" + separator + quote).matches("[\\p{Punct}\\t ]{2}")) {
                throw new ConfigurationException("Cannot separate cells by '" + separator + "' and quote them with '"
                        + quote + "': give two different ASCII punctuation marks, or a tab");
            }
            return new CsvSink(this);
        }
    }
}
