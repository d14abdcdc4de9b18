package io.hamilton.sources.feeds;

import io.hamilton.formats.Completeness;
import io.hamilton.formats.CsvFormat;
import io.hamilton.formats.Format;
import io.hamilton.formats.FormatException;
import io.hamilton.formats.Input;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.formats.MalformedValueException;
import io.hamilton.formats.ValueReader;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.merge.rules.Normalizer;
import io.hamilton.sources.http.SnapshotFormat;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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

    /** A CSV column that has one of these names in another letter case gets the name. */
    private final Set<String> spellings;

    /** {@code format} is a {@link CsvFormat}, a {@link JsonLinesFormat}, or any other that gives rows. */
    public TableFormat(String source, String type, String idColumn, Format format) {
        this(source, type, idColumn, format, "", Set.of());
    }

    TableFormat(String source, String type, String idColumn, Format format, String options, Set<String> spellings) {
        this.source = source;
        this.type = type;
        this.idColumn = idColumn;
        this.format = format instanceof CsvFormat csv
                ? csv.toBuilder().require(idColumn).build()
                : format;
        this.options = options;
        this.spellings = spellings;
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
            throw new IOException(reasonOf(e, input), e);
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
                    if (more && reader.completeness() == Completeness.PARTIAL) {
                        onMalformed.accept("line " + reader.line()
                                + ": it lacks cells and a line end, as if the file were cut off");
                    } else if (more) {
                        onRow.accept(reader.value(), reader.line());
                    }
                } catch (MalformedValueException e) {
                    onMalformed.accept(reasonOf(e, input));
                }
            }
        }
    }

    /** Leaves out the file's name, which the report has already. */
    private static String reasonOf(FormatException error, Input input) {
        return String.valueOf(error.getMessage()).replaceFirst(".*?" + Pattern.quote(input.name()) + "[:,] *", "");
    }

    private void list(@Nullable Object value, String where, Listener listener) {
        Row attributes = value instanceof Row row ? cellsOf(row) : new Row();
        String id = SourceRecord.idFrom(attributes.remove(idColumn)).orElse(null);
        if (id == null) {
            listener.unreadable(where + ": it has no id in '" + idColumn + "'");
            return;
        }
        SourceRecord record;
        try {
            record = SourceRecord.of(source, type, id, attributes);
        } catch (IllegalArgumentException e) {
            listener.invalid(
                    SourceRecord.removal(source, type, id).key(),
                    where + ": " + e.getMessage() + "; rename the column");
            return;
        }
        listener.record(record, where);
    }

    private Row cellsOf(Row row) {
        if (!(format instanceof CsvFormat)) {
            return Row.copyOf(row);
        }
        Row cells = new Row();
        row.forEach((column, cell) -> {
            Object value = cell instanceof String text ? Normalizer.TRIM.apply(text) : cell;
            if (value != null && !value.equals("")) {
                cells.put(nameOf(column, row, cells), value);
            }
        });
        return cells;
    }

    private String nameOf(String column, Row row, Row taken) {
        if (column.equals(idColumn) || spellings.contains(column)) {
            return column;
        }
        return spellings.stream()
                .filter(name -> name.equalsIgnoreCase(column) && !row.containsKey(name) && !taken.containsKey(name))
                .findFirst()
                .orElse(column);
    }

    @Override
    public String toString() {
        return "table " + List.of(source, type, idColumn, format.getClass().getName(), options, spellings);
    }
}
