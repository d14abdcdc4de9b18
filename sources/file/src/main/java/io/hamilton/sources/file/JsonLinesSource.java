package io.hamilton.sources.file;

import io.hamilton.formats.Input;
import io.hamilton.formats.JsonLinesFormat;
import java.nio.file.Path;

/** Sends each object of a JSON Lines file once, with the guarantees of {@link CsvSource}. */
public final class JsonLinesSource extends RowFileSource {
    private JsonLinesSource(Builder builder) {
        super(builder, builder.format);
    }

    /** A source without keys. */
    public static JsonLinesSource of(Path file) {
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
        private JsonLinesFormat format = JsonLinesFormat.of();

        private Builder(Input input) {
            super(input);
        }

        @Override
        Builder self() {
            return this;
        }

        public Builder format(JsonLinesFormat lines) {
            format = lines;
            return this;
        }

        public JsonLinesSource build() {
            return new JsonLinesSource(this);
        }
    }
}
