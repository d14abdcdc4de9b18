package io.hamilton.formats;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.ConfigurationException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Delimited text with a header, read as one {@link Row} a record. The encoding, the separator and the header's line are
 * detected unless they are set. Cells are text unless their column is declared otherwise or types are inferred.
 *
 * <p>A declared column must exist. It is found whatever its letter case, and rows carry it under the name given here.
 */
public final class CsvFormat implements Format {
    enum Kind {
        TEXT,
        TRIMMED,
        NUMBER,
        TIME,
        INFERRED
    }

    final @Nullable Charset encoding;
    final @Nullable Character separator;
    final char quote;
    final int headerLine;
    final boolean inferTypes;
    final @Nullable Character decimalMark;
    final @Nullable DateOrder dateOrder;
    final @Nullable NumericTime numericTime;
    final ZoneId zone;
    final Map<String, Kind> declared;

    private CsvFormat(Builder builder) {
        encoding = builder.encoding;
        separator = builder.separator;
        quote = builder.quote;
        headerLine = builder.headerLine;
        inferTypes = builder.inferTypes;
        decimalMark = builder.decimalMark;
        dateOrder = builder.dateOrder;
        numericTime = builder.numericTime;
        zone = builder.zone;
        declared = new LinkedHashMap<>(builder.declared);
    }

    /** The format that detects everything and reads all cells as text. */
    public static CsvFormat of() {
        return builder().build();
    }

    public static Builder builder() {
        return new Builder();
    }

    /** A builder with this format's settings. */
    public Builder toBuilder() {
        Builder builder = new Builder();
        builder.encoding = encoding;
        builder.separator = separator;
        builder.quote = quote;
        builder.headerLine = headerLine;
        builder.inferTypes = inferTypes;
        builder.decimalMark = decimalMark;
        builder.dateOrder = dateOrder;
        builder.numericTime = numericTime;
        builder.zone = zone;
        builder.declared.putAll(declared);
        return builder;
    }

    @Override
    public ValueReader read(Input input) throws IOException {
        BufferedReader text = TextReader.open(input, encoding);
        try {
            return new CsvRows(input.name(), text, this);
        } catch (IOException | RuntimeException e) {
            text.close();
            throw e;
        }
    }

    @Override
    public boolean isColumnar() {
        return true;
    }

    /** Collects the settings of a format. Not thread-safe. */
    public static final class Builder {
        private @Nullable Charset encoding;
        private @Nullable Character separator;
        private char quote = '"';
        private int headerLine;
        private boolean inferTypes;
        private @Nullable Character decimalMark;
        private @Nullable DateOrder dateOrder;
        private @Nullable NumericTime numericTime;
        private ZoneId zone = ZoneOffset.UTC;
        private final Map<String, Kind> declared = new LinkedHashMap<>();

        private Builder() {}

        /** Sets the encoding of files that have no byte-order mark. */
        public Builder encoding(Charset charset) {
            encoding = charset;
            return this;
        }

        public Builder separator(char character) {
            separator = character;
            return this;
        }

        public Builder quote(char character) {
            quote = character;
            return this;
        }

        /** Sets the header's line, from 1. What stands above it is skipped. */
        public Builder headerLine(int line) {
            if (line < 1) {
                throw new ConfigurationException("Cannot take line " + line + " as the header: lines count from 1");
            }
            headerLine = line;
            return this;
        }

        /** Reads numbers, booleans and nulls in undeclared columns. Digits with a leading zero stay text. */
        public Builder inferTypes(boolean infer) {
            inferTypes = infer;
            return this;
        }

        /** Sets the decimal mark, a point or a comma. The other then marks thousands. */
        public Builder decimalMark(char mark) {
            if (mark != '.' && mark != ',') {
                throw new ConfigurationException("Cannot use '" + mark + "' as the decimal mark: give '.' or ','");
            }
            decimalMark = mark;
            return this;
        }

        public Builder dateOrder(DateOrder order) {
            dateOrder = order;
            return this;
        }

        /** Sets what bare numbers in a column of times mean. */
        public Builder numericTime(NumericTime meaning) {
            numericTime = meaning;
            return this;
        }

        /** Sets the zone of times that have none. The default is UTC. */
        public Builder zone(ZoneId id) {
            zone = id;
            return this;
        }

        /** Declares a column that must exist. It is text without the spaces around it, unless also a number or a time. */
        public Builder require(String column) {
            declared.putIfAbsent(column, Kind.TRIMMED);
            return this;
        }

        /** Declares a column of numbers. An empty cell or {@code NA} is null, and any other that is no number stays text. */
        public Builder number(String column) {
            declared.put(column, Kind.NUMBER);
            return this;
        }

        /** Declares a column of times, carried as epoch milliseconds. A cell without digits is null. */
        public Builder time(String column) {
            declared.put(column, Kind.TIME);
            return this;
        }

        public CsvFormat build() {
            return new CsvFormat(this);
        }
    }
}
