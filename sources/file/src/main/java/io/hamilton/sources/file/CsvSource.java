package io.hamilton.sources.file;

import io.hamilton.formats.CsvFormat;
import io.hamilton.formats.Input;
import java.nio.file.Path;

/**
 * Sends each row of a CSV file once, across restarts. A later run sends the rows appended since, and fails if those
 * already sent have changed. A malformed row goes to the application's bad-record handler.
 */
public final class CsvSource extends RowFileSource {
    private CsvSource(Builder builder, CsvFormat format) {
        super(builder, format);
    }

    /** A source of rows of text, without keys. */
    public static CsvSource of(Path file) {
        return builder(file).build();
    }

    public static Builder builder(Path file) {
        return builder(Input.of(file));
    }

    public static Builder builder(Input input) {
        return new Builder(input);
    }

    /** Collects the settings of a source. */
    public static final class Builder extends RowFileBuilder<Builder> {
        private CsvFormat format = CsvFormat.of();

        private Builder(Input input) {
            super(input);
        }

        @Override
        Builder self() {
            return this;
        }

        /** Sets the dialect, the types, and the columns that must exist. */
        public Builder format(CsvFormat csv) {
            format = csv;
            return this;
        }

        public CsvSource build() {
            CsvFormat.Builder csv = format.toBuilder();
            if (keyColumn != null) {
                csv.require(keyColumn);
            }
            if (timeColumn != null) {
                csv.time(timeColumn);
            }
            return new CsvSource(this, csv.build());
        }
    }
}
