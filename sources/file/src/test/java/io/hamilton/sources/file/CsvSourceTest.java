package io.hamilton.sources.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.Application;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.source.Source;
import io.hamilton.testkit.TestDriver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvSourceTest {
    @TempDir
    Path folder;

    private final List<Row> rows = new ArrayList<>();

    private TestDriver start(Source<String, Row> source) {
        Application app = Application.builder()
                .consumerGroup("test")
                .stateDir(folder.resolve("state"))
                .build();
        app.dataframe(source).sink(Sink.into(rows));
        return TestDriver.of(app);
    }

    @Test
    void resumesWithAppendedRowsAndRefusesEditedOnes() throws IOException {
        Path file = Files.writeString(folder.resolve("a.csv"), "Id,At\nx,1970-01-02\n");
        try (TestDriver driver =
                start(CsvSource.builder(file).key("id").timestamp("at").build())) {
            driver.runSources();
            Files.writeString(file, "y,5\n", StandardOpenOption.APPEND);
            driver.restartWithEmptyState();
            driver.runSources();
            assertThat(rows).containsExactly(Row.of("id", "x", "at", 86_400_000L), Row.of("id", "y", "at", 5L));
            Files.writeString(file, "Id,At\nz,1970-01-02\ny,5\nw,6\n");
            driver.restart();
            assertThatThrownBy(driver::runSources).hasStackTraceContaining("first 2 rows");
        }
    }

    @Test
    void rejectsABadLineWithItsPlace() throws IOException {
        try (TestDriver driver =
                start(JsonLinesSource.of(Files.writeString(folder.resolve("a.jsonl"), "{}\r\n\r\n{oops\r\n")))) {
            assertThatThrownBy(driver::runSources).hasStackTraceContaining("a.jsonl, line 3");
        }
    }
}
