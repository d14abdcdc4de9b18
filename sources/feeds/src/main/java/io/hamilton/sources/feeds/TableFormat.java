package io.hamilton.sources.feeds;

import io.hamilton.formats.CsvFormat;
import io.hamilton.formats.Format;
import io.hamilton.formats.FormatException;
import io.hamilton.formats.Input;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.formats.MalformedValueException;
import io.hamilton.formats.ValueReader;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.sources.http.SnapshotFormat;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table as a snapshot: each row is a record, one column is its id, and the others are its attributes. A CSV cell
 * loses the spaces around it, and an empty one is no attribute, so that it leaves room for another source's value.
 */
public final class TableFormat implements SnapshotFormat {
    private final String source;
    private final String type;
    private final String idColumn;
    private final Format format;
    private final String options;

    /** {@code format} is a {@link CsvFormat}, a {@link JsonLinesFormat}, or any other that gives rows. */
    public TableFormat(String source, String type, String idColumn, Format format) {
        this(source, type, idColumn, format, "");
    }

    TableFormat(String source, String type, String idColumn, Format format, String options) {
        this.source = source;
        this.type = type;
        this.idColumn = idColumn;
        this.format = format instanceof CsvFormat csv
                ? csv.toBuilder().require(idColumn).build()
                : format;
        this.options = options;
    }

    @Override
    public Page open(Path file, String name) throws IOException {
        Input input = new Input() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public InputStream open() throws IOException {
                return Files.newInputStream(file);
            }
        };
        if (Files.size(file) == 0) {
            // A file that is being written anew looks like this for a moment.
            throw new IOException("it is empty");
        }
        try {
            readRows(input, (value, line) -> {}, problem -> {});
        } catch (FormatException e) {
            throw new IOException(
                    String.valueOf(e.getMessage()).replaceFirst(".*?" + Pattern.quote(name) + "[:,] *", ""), e);
        }
        return new Page() {
            @Override
            public Optional<String> next() {
                return Optional.empty();
            }

            @Override
            public void read(Listener listener) throws IOException {
                readRows(input, (value, line) -> list(value, "line " + line, listener), listener::unreadable);
            }
        };
    }

    private void readRows(Input input, BiConsumer<@Nullable Object, Long> onRow, Consumer<String> onMalformed)
            throws IOException {
        try (ValueReader reader = format.read(input)) {
            for (boolean more = true; more; ) {
                try {
                    more = reader.next();
                    if (more) {
                        onRow.accept(reader.value(), reader.line());
                    }
                } catch (MalformedValueException e) {
                    onMalformed.accept(String.valueOf(e.getMessage()));
                }
            }
        }
    }

    private void list(@Nullable Object value, String where, Listener listener) {
        Row attributes = new Row();
        if (value instanceof Row row) {
            row.forEach((column, cell) -> {
                if (!(format instanceof CsvFormat && cell instanceof String text)) {
                    attributes.put(column, cell);
                } else if (!text.isBlank()) {
                    attributes.put(column, text.strip());
                }
            });
        }
        Object id = attributes.remove(idColumn);
        if (!(id instanceof String || id instanceof Number) || id.toString().isEmpty()) {
            listener.unreadable(where + ": it has no id in '" + idColumn + "'");
            return;
        }
        SourceRecord record;
        try {
            record = SourceRecord.of(source, type, id.toString(), attributes);
        } catch (IllegalArgumentException e) {
            listener.invalid(SourceRecord.removal(source, type, id.toString()).key(), where + ": " + e.getMessage());
            return;
        }
        listener.record(record, where);
    }

    @Override
    public String toString() {
        return "table " + List.of(source, type, idColumn, format.getClass().getName(), options);
    }
}
