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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * What the start of a CSV file shows of its shape.
 *
 * @param records the header and the first rows, without blank ones
 */
record CsvLayout(char separator, List<CsvRecord> records) {
    private static final int SAMPLE_CHARS = 1 << 18;
    private static final Pattern SEPARATOR_LINE = Pattern.compile("\"?sep=(.)\"?[,;\\t]*\\R", Pattern.CASE_INSENSITIVE);

    /** Looks at the start of the text, and leaves the reader where it was. */
    static CsvLayout detect(String name, BufferedReader text, CsvFormat format) throws IOException {
        CharBuffer buffer = CharBuffer.allocate(SAMPLE_CHARS);
        text.mark(SAMPLE_CHARS + 1);
        int read = 0;
        while (buffer.hasRemaining() && read >= 0) {
            read = text.read(buffer);
        }
        text.reset();
        String sample = buffer.flip().toString();
        Matcher hint = SEPARATOR_LINE.matcher(sample);
        boolean hinted = hint.lookingAt();
        int firstLine = Math.max(format.headerLine, hinted ? 2 : 1);
        String candidates = format.separator != null ? format.separator.toString() : hinted ? hint.group(1) : ",;\t|";
        List<CsvLayout> layouts = new ArrayList<>();
        for (int i = 0; i < candidates.length(); i++) {
            layouts.add(parse(sample, candidates.charAt(i), format.quote, firstLine, read >= 0));
        }
        layouts.sort((a, b) -> Long.compare(b.fit(), a.fit()));
        CsvLayout best = layouts.get(0);
        if (layouts.size() > 1 && best.fit() > 0 && best.fit() == layouts.get(1).fit()) {
            throw new FormatException(
                    name,
                    "both '" + best.separator + "' and '" + layouts.get(1).separator
                            + "' could separate its cells; set the separator");
        }
        return format.headerLine > 0 ? best : best.withoutTitle(name);
    }

    static CsvReader.CsvReaderBuilder parser(char separator, char quote) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .quoteCharacter(quote)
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

    private static CsvLayout parse(String sample, char separator, char quote, int firstLine, boolean cut)
            throws IOException {
        List<CsvRecord> records = new ArrayList<>();
        try (CsvReader<CsvRecord> reader = parser(separator, quote).ofCsvRecord(sample)) {
            for (CsvRecord record : reader) {
                if (record.getStartingLineNumber() >= firstLine && !isBlankFrom(record, 0)) {
                    records.add(record);
                }
            }
        } catch (CsvParseException e) {
            // A wrong separator or the end of the sample. A real fault is reported when the rows are read.
            return new CsvLayout(separator, records);
        }
        return new CsvLayout(separator, cut && records.size() > 1 ? records.subList(0, records.size() - 1) : records);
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
        LoggerFactory.getLogger(CsvLayout.class)
                .warn(
                        "{}: line {} is taken as the header, below a title; set the header line if that is wrong",
                        name,
                        line);
        return new CsvLayout(separator, records.subList(header, records.size()));
    }
}
