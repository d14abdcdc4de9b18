package io.hamilton.sinks.file;

import io.hamilton.formats.CsvFormat;
import io.hamilton.formats.Input;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.formats.ValueReader;
import io.hamilton.formats.WritableFormat;
import io.hamilton.parquet.ParquetFormat;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.testkit.SinkContract;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.io.TempDir;

class ContractsTest {
    @TempDir
    Path folder;

    abstract class InFolder extends SinkContract {
        private final WritableFormat format;
        private final boolean append;

        InFolder(WritableFormat format, boolean append) {
            this.format = format;
            this.append = append;
        }

        @Override
        protected FileSink newSink() {
            return FileSink.builder(folder).format(format).append(append).build();
        }

        @Override
        protected List<Row> written() {
            return Folders.rows(folder, format);
        }
    }

    @Nested
    class Lines extends InFolder {
        Lines() {
            super(JsonLinesFormat.of(), false);
        }
    }

    @Nested
    class AppendedGzip extends InFolder {
        AppendedGzip() {
            super(JsonLinesFormat.of().withGzip(), true);
        }
    }

    @Nested
    class Parquet extends InFolder {
        Parquet() {
            super(ParquetFormat.of(), false);
        }
    }

    @Nested
    class Csv extends SinkContract {
        @Override
        protected CsvSink newSink() {
            return CsvSink.of(folder.resolve("out.csv"));
        }

        @Override
        protected List<Row> written() throws IOException {
            List<Row> rows = new ArrayList<>();
            try (ValueReader reader = CsvFormat.of().read(Input.of(folder.resolve("out.csv")))) {
                while (reader.next()) {
                    String value = ((Row) reader.value()).getString("value");
                    if (!value.isEmpty()) {
                        rows.add(Json.parse(value, Row.class));
                    }
                }
            }
            return rows;
        }
    }
}
