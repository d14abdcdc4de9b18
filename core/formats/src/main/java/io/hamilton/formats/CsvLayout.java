package io.hamilton.formats;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the start of a CSV file shows of its shape.
 *
 * @param padded whether a space follows each separator, as in a table that was typed
 * @param records the header and the first rows, without blank ones
 */
record CsvLayout(char separator, boolean padded, List<CsvRecord> records) {
    private static final Logger LOG = LoggerFactory.getLogger(CsvLayout.class);
    private static final Pattern FENCE = Pattern.compile("```\\w*\\s*");
    private static final int SAMPLE_CHARS = 1 << 18;
    private static final Pattern SEPARATOR_LINE = Pattern.compile("\"?sep=(.)\"?[,;\\t]*\\R", Pattern.CASE_INSENSITIVE);

    /** Looks at the start of the text, and leaves the reader where it was. */
    static CsvLayout detect(String name, BufferedReader text, CsvFormat format) throws IOException {
        CharBuffer buffer = CharBuffer.allocate(SAMPLE_CHARS);
        text.mark(SAMPLE_CHARS + 1);
        int read = 0;
        try {
            while (buffer.hasRemaining() && read >= 0) {
                read = text.read(buffer);
            }
        } catch (CutCharacterException ignored) {
            // It comes again after the rows before it.
        }
        text.reset();
        String sample = buffer.flip().toString();
        Matcher hint = SEPARATOR_LINE.matcher(sample);
        boolean hinted = hint.lookingAt();
        int firstLine = Math.max(format.headerLine, hinted ? 2 : 1);
        String candidates = format.separator != null ? format.separator.toString() : hinted ? hint.group(1) : ",;\t|";
        List<CsvLayout> layouts = new ArrayList<>();
        for (int i = 0; i < candidates.length(); i++) {
            char separator = candidates.charAt(i);
            boolean cut = read >= 0;
            List<CsvRecord> records = parse(sample, parser(separator, format.quote, false), firstLine, cut);
            boolean padded = separator != ' ' && isPadded(records);
            layouts.add(new CsvLayout(
                    separator,
                    padded,
                    padded ? parse(sample, parser(separator, format.quote, true), firstLine, cut) : records));
        }
        layouts.sort((a, b) -> Long.compare(b.fit(), a.fit()));
        CsvLayout best = layouts.get(0);
        if (layouts.size() > 1 && best.fit() > 0 && best.fit() == layouts.get(1).fit()) {
            throw new FormatException(
                    name,
                    "both '" + best.separator + "' and '" + layouts.get(1).separator
                            + "' could separate its cells; set the separator");
        }
        return format.headerLine > 0 ? best : best.withoutTitle(name).warningOfSecondHeader(name);
    }

    static CsvReader.CsvReaderBuilder parser(char separator, char quote, boolean padded) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .quoteCharacter(quote)
                .trimWhitespacesAroundQuotes(padded)
                .allowUnclosedQuote(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE);
    }

    static boolean isBlankFrom(CsvRecord record, int first) {
        for (int i = first; i < record.getFieldCount(); i++) {
            if (!record.getField(i).isBlank()) {
                return false;
            }
        }
        return true;
    }

    /** Whether a record holds nothing: it is blank, or the fence of a table that was pasted from Markdown. */
    static boolean isFiller(CsvRecord record) {
        return isBlankFrom(record, 1)
                && (record.getField(0).isBlank()
                        || FENCE.matcher(record.getField(0)).matches());
    }

    private static boolean isPadded(List<CsvRecord> records) {
        List<CsvRecord> split =
                records.stream().filter(record -> record.getFieldCount() > 1).toList();
        Predicate<CsvRecord> padded = record -> record.getField(1).startsWith(" ");
        // Not all rows: writers leave the space out before a quoted cell.
        return split.size() > 1
                && padded.test(split.get(0))
                && 2 * split.stream().skip(1).filter(padded).count() >= split.size() - 1;
    }

    private static List<CsvRecord> parse(String sample, CsvReader.CsvReaderBuilder parser, int firstLine, boolean cut)
            throws IOException {
        List<CsvRecord> records = new ArrayList<>();
        try (CsvReader<CsvRecord> reader = parser.ofCsvRecord(sample)) {
            for (CsvRecord record : reader) {
                if (record.getStartingLineNumber() >= firstLine && !isFiller(record)) {
                    records.add(record);
                }
            }
        } catch (CsvParseException e) {
            // A wrong separator or the end of the sample. A real fault is reported when the rows are read.
            return records;
        }
        return cut && records.size() > 1 ? records.subList(0, records.size() - 1) : records;
    }

    /** Higher for more records of one width, and then for a greater width. Zero if the separator splits too few. */
    private long fit() {
        Map<Integer, Long> widths = new HashMap<>();
        records.stream().limit(100).forEach(record -> widths.merge(record.getFieldCount(), 1L, Long::sum));
        Map.Entry<Integer, Long> usual = widths.entrySet().stream()
                .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
                .orElse(Map.entry(1, 0L));
        return usual.getKey() == 1 ? 0 : (usual.getValue() << 32) + usual.getKey();
    }

    private CsvLayout withoutTitle(String name) throws FormatException {
        int header = 0;
        while (header < records.size() && isBlankFrom(records.get(header), 1)) {
            header++;
        }
        if (header == 0 || header == records.size() || fit() == 0) {
            return this;
        }
        long line = records.get(header).getStartingLineNumber();
        if (records.get(header).getFields().stream().anyMatch(cell -> cell.matches("-?[\\d.,]+"))) {
            throw new FormatException(
                    name, line, "this could be a row, or a header below a title; set the header line or the separator");
        }
        LOG.warn("{}: line {} is taken as the header, below a title; set the header line if that is wrong", name, line);
        return new CsvLayout(separator, padded, records.subList(header, records.size()));
    }

    /** Captions that span several columns are saved as a header with gaps, above a row that has all the names. */
    private CsvLayout warningOfSecondHeader(String name) {
        if (records.size() > 1
                && records.get(0).getFields().stream().skip(1).anyMatch(String::isBlank)
                && records.get(1).getFields().stream().noneMatch(cell -> cell.isBlank() || Cells.hasDigit(cell))) {
            LOG.warn(
                    "{}: the header has gaps, and line {} is read as a row; set the header line if that line has the names",
                    name,
                    records.get(1).getStartingLineNumber());
        }
        return this;
    }
}
