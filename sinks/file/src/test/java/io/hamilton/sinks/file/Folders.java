package io.hamilton.sinks.file;

import io.hamilton.formats.Format;
import io.hamilton.sources.file.FileSource;
import io.hamilton.streams.Application;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.sink.SinkPartition;
import io.hamilton.streams.sink.SinkRecord;
import io.hamilton.testkit.TestDriver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Drives sinks by hand, and reads back what they wrote. */
final class Folders {
    static final SinkPartition ORDERS = new SinkPartition("orders", 0, "first-id");

    private Folders() {}

    static SinkRecord<Object, Object> record(SinkPartition origin, long offset, Object key, Object value) {
        return new SinkRecord<>(key, value, 1000 + offset, MessageHeaders.empty(), origin, offset);
    }

    /** Records whose values have their offsets as {@code id}. */
    static List<SinkRecord<Object, Object>> numbered(SinkPartition origin, long from, long to) {
        return LongStream.range(from, to)
                .mapToObj(offset -> record(origin, offset, "k", Row.of("id", offset)))
                .toList();
    }

    /** Writes one batch to an open sink, and returns the reasons for its rejections. */
    static List<String> flush(Sink<Object, Object> sink, List<SinkRecord<Object, Object>> batch) throws Exception {
        List<String> rejected = new ArrayList<>();
        for (SinkRecord<Object, Object> record : batch) {
            sink.add(record);
        }
        sink.flush(batch.get(0).origin(), (record, cause) -> rejected.add(cause.getMessage()));
        return rejected;
    }

    /** Writes one batch as a process that then ends. */
    static List<String> run(Sink<Object, Object> sink, List<SinkRecord<Object, Object>> batch) throws Exception {
        try (AutoCloseable opened = sink::close) {
            sink.open();
            return flush(sink, batch);
        }
    }

    static List<SinkRecord<String, Object>> readBack(Path folder, Format format) {
        List<SinkRecord<String, Object>> records = new ArrayList<>();
        Application app = Application.builder().consumerGroup("reader").build();
        app.dataframe(FileSource.builder(folder).format(format).build(Object.class))
                .sink(Sink.<String, Object>ofBatches(batch -> records.addAll(batch.records())));
        try (TestDriver driver = TestDriver.of(app)) {
            driver.runSources();
        }
        return records;
    }

    static List<Row> rows(Path folder, Format format) {
        return readBack(folder, format).stream()
                .map(record -> (Row) record.value())
                .filter(Objects::nonNull)
                .toList();
    }

    static List<Long> ids(Path folder, Format format) {
        return rows(folder, format).stream().map(row -> row.getLong("id")).toList();
    }

    /** The paths of all files but the sink's own. */
    static List<String> files(Path folder) throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.filter(Files::isRegularFile)
                    .map(file -> folder.relativize(file).toString())
                    .filter(path -> !path.startsWith(".hamilton"))
                    .sorted()
                    .toList();
        }
    }
}
