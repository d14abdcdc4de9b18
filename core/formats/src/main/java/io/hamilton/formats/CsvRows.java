package io.hamilton.formats;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.hamilton.formats.CsvFormat.Kind;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the records of one CSV file as rows. */
final class CsvRows implements ValueReader {
    private static final Logger LOG = LoggerFactory.getLogger(CsvRows.class);
    private static final Pattern TOTALS = Pattern.compile(" *(grand )?(totals?|sum):? *", Pattern.CASE_INSENSITIVE);

    private final String name;
    private final String quote;
    private final EndWatcher text;
    private final Iterator<CsvRecord> records;
    private final List<String> columns = new ArrayList<>();
    private final List<Function<String, @Nullable Object>> converters = new ArrayList<>();
    private final List<String> written;
    private int namedWidth;
    private @Nullable Row row;
    private String firstCell = "";
    private long line;
    private Completeness completeness = Completeness.WHOLE;

    CsvRows(String name, BufferedReader buffered, CsvFormat format) throws IOException {
        this.name = name;
        quote = String.valueOf(format.quote);
        text = new EndWatcher(buffered);
        CsvLayout layout = CsvLayout.detect(name, buffered, format);
        records = CsvLayout.parser(layout.separator(), format.quote, layout.padded())
                .ofCsvRecord(text)
                .iterator();
        long headerLine = layout.records().isEmpty()
                ? format.headerLine
                : layout.records().get(0).getStartingLineNumber();
        CsvRecord header = nextRecord();
        while (header != null && line < headerLine) {
            header = nextRecord();
        }
        written = header == null
                ? List.of()
                : header.getFields().stream().map(Cells::trim).toList();
        nameColumns();
        List<Kind> kinds =
                new ArrayList<>(Collections.nCopies(columns.size(), format.inferTypes ? Kind.INFERRED : Kind.TEXT));
        if (header == null && !format.declared.isEmpty()) {
            throw new FormatException(name, "it has no header; it should have the columns " + format.declared.keySet());
        }
        Set<Integer> taken = new HashSet<>();
        for (Map.Entry<String, Kind> declared : format.declared.entrySet()) {
            int index = find(declared.getKey());
            if (!taken.add(index)) {
                throw new FormatException(
                        name,
                        "column '" + columns.get(index) + "' is also asked for as '" + declared.getKey()
                                + "'; use one spelling");
            }
            columns.set(index, declared.getKey());
            kinds.set(index, declared.getValue());
        }
        for (int i = 0; i < columns.size(); i++) {
            converters.add(converter(kinds.get(i), i, layout, format));
        }
    }

    private void nameColumns() {
        Set<String> reserved = new HashSet<>(written);
        Set<String> seen = new HashSet<>();
        for (String column : written) {
            String base = column.isEmpty() ? "column_" + (columns.size() + 1) : column;
            String unique = base;
            if (column.isEmpty() || !seen.add(column)) {
                for (int n = 2; !reserved.add(unique); n++) {
                    unique = base + "_" + n;
                }
            }
            columns.add(unique);
            if (!column.isEmpty()) {
                namedWidth = columns.size();
            }
        }
    }

    private int find(String column) throws FormatException {
        String wanted = Cells.trim(column);
        if (Collections.frequency(written, wanted) <= 1 && columns.contains(wanted)) {
            return columns.indexOf(wanted);
        }
        List<String> matches = written.stream().filter(wanted::equalsIgnoreCase).toList();
        if (matches.size() != 1) {
            throw new FormatException(
                    name,
                    "it has " + (matches.isEmpty() ? "no" : "more than one") + " column '" + column
                            + "'; its columns are " + written);
        }
        return written.indexOf(matches.get(0));
    }

    private static Function<String, @Nullable Object> converter(
            Kind kind, int index, CsvLayout layout, CsvFormat format) {
        if (kind == Kind.TEXT) {
            return layout.padded() ? String::stripLeading : cell -> cell;
        }
        if (kind == Kind.TRIMMED) {
            return Cells::trim;
        }
        List<String> sample = layout.records().stream()
                .skip(1)
                .filter(record -> index < record.getFieldCount())
                .map(record -> Cells.trim(record.getField(index)))
                .toList();
        if (kind == Kind.TIME) {
            return new TimeCells(format, sample)::read;
        }
        NumberCells numbers = new NumberCells(format.decimalMark, layout.separator(), sample);
        Function<String, @Nullable Object> typed = kind == Kind.NUMBER ? numbers::read : numbers::infer;
        return layout.padded() ? typed.compose(String::stripLeading) : typed;
    }

    @Override
    public boolean next() throws IOException {
        CsvRecord record = nextRecord();
        while (record != null && repeatsHeader(record)) {
            record = nextRecord();
        }
        if (record == null) {
            warnOfTotals();
            return false;
        }
        firstCell = record.getField(0);
        if (text.endedInMidLine()) {
            completeness = record.getFieldCount() < namedWidth ? Completeness.PARTIAL : Completeness.UNSURE;
        }
        if (!CsvLayout.isBlankFrom(record, columns.size())) {
            throw malformed(
                    record,
                    "it has " + record.getFieldCount() + " cells and the header has " + columns.size()
                            + "; quote cells that hold the separator, or set the separator or the header line");
        }
        Row cells = new Row();
        // A separator at the end of each line makes no column.
        int width = CsvLayout.isBlankFrom(record, namedWidth) ? namedWidth : columns.size();
        for (int i = 0; i < width; i++) {
            try {
                cells.put(
                        columns.get(i),
                        i < record.getFieldCount() ? converters.get(i).apply(record.getField(i)) : null);
            } catch (IllegalArgumentException e) {
                throw malformed(
                        record,
                        "'" + Cells.shorten(record.getField(i)) + "' in column '" + columns.get(i) + "' "
                                + e.getMessage());
            }
        }
        row = cells;
        return true;
    }

    /** It may also be a real row, so it is neither dropped nor refused. */
    private void warnOfTotals() {
        if (TOTALS.matcher(firstCell).matches()) {
            LOG.warn(
                    "{} ends in a row '{}', which was read like any other; remove it if it holds totals",
                    name,
                    firstCell);
        }
        firstCell = "";
    }

    /** Joined files and paged reports have such lines. With only one column, it may as well be a value. */
    private boolean repeatsHeader(CsvRecord record) {
        if (namedWidth < 2 || record.getFieldCount() < namedWidth) {
            return false;
        }
        for (int i = 0; i < namedWidth; i++) {
            String cell = record.getField(i);
            // Behind the byte-order mark of a joined file, the parser takes quotes for text.
            String bare = cell.startsWith("\ufeff" + quote) ? cell.replace(quote, "") : cell;
            if (!Cells.trim(bare).equalsIgnoreCase(written.get(i))) {
                return false;
            }
        }
        return CsvLayout.isBlankFrom(record, namedWidth);
    }

    private MalformedValueException malformed(CsvRecord record, String reason) {
        return new MalformedValueException(name, line, reason, Json.toText(record.getFields()));
    }

    private @Nullable CsvRecord nextRecord() throws IOException {
        try {
            while (records.hasNext()) {
                CsvRecord record = records.next();
                line = record.getStartingLineNumber();
                if (!CsvLayout.isFiller(record)) {
                    return record;
                }
            }
            return null;
        } catch (UncheckedIOException e) {
            throw noted(Objects.requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            if (cause instanceof IOException failure) {
                throw noted(failure);
            }
            completeness = text.ended() ? Completeness.UNSURE : Completeness.WHOLE;
            throw new FormatException(
                    name,
                    (e.equals(cause) ? "" : e.getMessage() + ": ") + cause.getMessage()
                            + "; look for a stray or unclosed quote from line " + (line + 1));
        }
    }

    private IOException noted(IOException failure) {
        if (failure instanceof CutCharacterException) {
            completeness = Completeness.PARTIAL;
        }
        return failure;
    }

    @Override
    public @Nullable Object value() {
        return row;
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
