package io.hamilton.sources.file;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.source.Source;
import io.hamilton.testkit.SourceContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.io.TempDir;

class ContractsTest {
    @TempDir
    Path folder;

    private static List<String> asJson(List<Row> rows) {
        return rows.stream().map(Json::toText).toList();
    }

    @Nested
    class Csv extends SourceContract<Row> {
        @Override
        protected void provide(List<Row> rows) throws IOException {
            Stream<String> lines = rows.stream()
                    .map(row -> row.get("id") + ",\"" + row.getString("text").replace("\"", "\"\"") + "\"");
            Files.write(
                    folder.resolve("a.csv"),
                    Stream.concat(Stream.of("id,text"), lines).toList());
        }

        @Override
        protected Source<?, Row> newSource() {
            return CsvSource.of(folder.resolve("a.csv"));
        }
    }

    @Nested
    class JsonLinesFile extends SourceContract<Row> {
        @Override
        protected void provide(List<Row> rows) throws IOException {
            Files.write(folder.resolve("a.jsonl"), asJson(rows));
        }

        @Override
        protected Source<?, Row> newSource() {
            return JsonLinesSource.of(folder.resolve("a.jsonl"));
        }
    }

    @Nested
    class WatchedFolder extends SourceContract<Row> {
        private static final int ROWS_A_FILE = 7;

        @Override
        protected void provide(List<Row> rows) throws IOException {
            for (int from = 0; from < rows.size(); from += ROWS_A_FILE) {
                Path partition = Files.createDirectories(folder.resolve(String.valueOf(from % 2)));
                Files.write(
                        partition.resolve("%019d.jsonl".formatted(from)),
                        asJson(rows.subList(from, Math.min(from + ROWS_A_FILE, rows.size()))));
            }
        }

        @Override
        protected Source<?, Row> newSource() {
            return FileSource.builder(folder).watch(Duration.ofMillis(10)).build();
        }
    }
}
