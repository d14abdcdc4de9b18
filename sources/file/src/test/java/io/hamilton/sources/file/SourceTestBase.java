package io.hamilton.sources.file;

import io.hamilton.streams.Application;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.error.Verdict;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.sink.SinkRecord;
import io.hamilton.streams.source.Source;
import io.hamilton.testkit.TestDriver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Runs a source under the test driver, and keeps what arrives and what is rejected. */
abstract class SourceTestBase {
    @TempDir
    Path folder;

    final List<SinkRecord<String, Object>> records = new ArrayList<>();
    final List<String> rejected = new ArrayList<>();

    private TestDriver driver;

    <V> TestDriver start(Source<String, V> source) {
        Application app = Application.builder()
                .consumerGroup("test")
                .onBadRecord(bad -> {
                    rejected.add(bad.reason());
                    return Verdict.skip();
                })
                .build();
        app.dataframe(source).sink(Sink.<String, Object>ofBatches(batch -> records.addAll(batch.records())));
        driver = TestDriver.of(app);
        driver.runSources();
        return driver;
    }

    /** Runs the source again, as on a new machine. */
    void runAgain() {
        driver.restartWithEmptyState();
        driver.runSources();
    }

    @AfterEach
    void closeDriver() {
        if (driver != null) {
            driver.close();
        }
    }

    /** Adds text to a file, with double quotes for single ones. */
    Path append(String path, String text) throws IOException {
        Path file = folder.resolve(path);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text.replace('\'', '"'), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    List<String> values() {
        return records.stream()
                .map(record -> Json.toText(record.value()).replace('"', '\''))
                .toList();
    }
}
