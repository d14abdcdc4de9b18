package io.hamilton.sinks.file;

import static io.hamilton.sinks.file.Folders.ORDERS;
import static io.hamilton.sinks.file.Folders.ids;
import static io.hamilton.sinks.file.Folders.numbered;
import static io.hamilton.sinks.file.Folders.record;
import static io.hamilton.sinks.file.Folders.run;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.formats.CsvFormat;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.parquet.Compression;
import io.hamilton.parquet.ParquetFormat;
import io.hamilton.streams.Application;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.sink.SinkBackpressureException;
import io.hamilton.streams.sink.SinkRecord;
import io.hamilton.streams.topic.Topic;
import io.hamilton.testkit.TestDriver;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Properties over seeded random input: what a sink writes, a source reads back, once and in order. */
class RoundTripTest {
    private static final List<String> PIECES =
            List.of("a", "é", "中", "😀", "\"", "\\", ",", ";", "\n", "\r", "\t", " ", "\u2028", "_key", "=1");

    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, 18);
    }

    private static String text(Random random) {
        return random.ints(random.nextInt(5), 0, PIECES.size())
                .mapToObj(PIECES::get)
                .collect(Collectors.joining());
    }

    private static Object value(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 6 : 9)) {
            case 0 -> null;
            case 1 -> random.nextBoolean();
            case 2 -> (long) random.nextInt(100);
            case 3 -> random.nextLong();
            case 4 -> random.nextGaussian();
            case 5 -> text(random);
            case 6 ->
                Stream.generate(() -> value(random, depth - 1))
                        .limit(random.nextInt(4))
                        .toList();
            default -> row(random, depth - 1);
        };
    }

    private static Row row(Random random, int depth) {
        Row row = new Row();
        random.ints(random.nextInt(4), 0, 4)
                .forEach(name -> row.put(List.of("a", "A", "b.c", "é _value").get(name), value(random, depth)));
        return row;
    }

    /** Writes random batches, and returns the key, value and timestamp of each record. */
    private static List<List<Object>> writeBatches(Sink<Object, Object> sink, Random random, Supplier<Object> values)
            throws Exception {
        List<List<Object>> written = new ArrayList<>();
        for (int batch = 0; batch < 4; batch++) {
            List<SinkRecord<Object, Object>> records = new ArrayList<>();
            for (int left = 1 + random.nextInt(6); left > 0; left--) {
                records.add(record(ORDERS, written.size(), random.nextInt(5) == 0 ? null : text(random), values.get()));
                written.add(partsOf(records.get(records.size() - 1)));
            }
            assertThat(run(sink, records)).isEmpty();
        }
        return written;
    }

    private static List<Object> partsOf(SinkRecord<?, ?> record) {
        return Arrays.asList(record.key(), record.value(), record.timestamp());
    }

    /** A table has a null where a field was missing, and a double where whole numbers share a column with fractions. */
    private static Object asInATable(Object value) {
        if (value instanceof Row row) {
            Row present = new Row();
            row.forEach((name, field) -> present.compute(name, (unusedName, unusedField) -> asInATable(field)));
            return present;
        }
        if (value instanceof List<?> list) {
            return list.stream().map(RoundTripTest::asInATable).toList();
        }
        return value instanceof Long whole && whole >= 0 && whole < 100 ? Double.valueOf(whole.doubleValue()) : value;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void jsonLinesKeepAnyValue(int seed) throws Exception {
        Random random = new Random(seed);
        JsonLinesFormat format =
                seed % 2 == 0 ? JsonLinesFormat.of() : JsonLinesFormat.of().withGzip();
        FileSink sink =
                FileSink.builder(folder).format(format).append(seed % 3 == 0).build();
        List<List<Object>> written = writeBatches(sink, random, () -> value(random, 3));
        assertThat(Folders.readBack(folder, format)).map(RoundTripTest::partsOf).isEqualTo(written);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void parquetKeepsAnyObject(int seed) throws Exception {
        Random random = new Random(seed);
        List<Compression> codecs = List.of(Compression.values());
        ParquetFormat format = ParquetFormat.of().withCompression(codecs.get(seed % codecs.size()));
        List<List<Object>> written =
                writeBatches(FileSink.builder(folder).format(format).build(), random, () -> row(random, 3));
        assertThat(asInATable(Folders.readBack(folder, format).stream()
                        .map(RoundTripTest::partsOf)
                        .toList()))
                .isEqualTo(asInATable(written));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void csvKeepsAnyValue(int seed) throws Exception {
        Random random = new Random(seed);
        CsvSink sink = CsvSink.builder(folder.resolve("a.csv"))
                .separator(",;\t".charAt(seed % 3))
                .escapeFormulas(false)
                .build();
        List<List<Object>> written = writeBatches(sink, random, () -> row(random, 3));
        written.forEach(parts -> parts.set(0, requireNonNullElse(parts.get(0), "")));
        assertThat(Folders.rows(folder, CsvFormat.of()))
                .map(row -> List.<Object>of(
                        row.getString("key"), Json.parse(row.getString("value"), Row.class), row.getLong("timestamp")))
                .isEqualTo(written);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void crashesAndReplaysInOtherBatchesNeitherDoubleNorLose(int seed) throws Exception {
        Random random = new Random(seed);
        ScriptedDestination destination = new ScriptedDestination(folder);
        long total = 30;
        for (long committed = 0; committed < total; ) {
            long end = Math.min(total, committed + 1 + random.nextInt(10));
            FileSink sink = FileSink.builder(destination).build();
            destination.failAfter(random.nextInt(8));
            try {
                run(sink, numbered(ORDERS, committed, end));
                committed = random.nextBoolean() ? end : committed;
            } catch (SinkBackpressureException e) {
                assertThat(e).hasMessage("the connection broke");
            }
        }
        assertThat(ids(folder, JsonLinesFormat.of()))
                .isEqualTo(LongStream.range(0, total).boxed().toList());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void appendsThatAreCutOffAnywhereNeitherDoubleNorLose(int seed) throws Exception {
        Random random = new Random(seed);
        JsonLinesFormat format = seed % 4 == 0 ? JsonLinesFormat.of().withGzip() : JsonLinesFormat.of();
        FileSink sink = FileSink.builder(folder).format(format).append(true).build();
        LocalDestination disk = new LocalDestination(folder);
        run(sink, numbered(ORDERS, 0, 1));
        String file = Folders.files(folder).get(0);
        long total = 20;
        for (long committed = 1; committed < total; ) {
            long end = Math.min(total, committed + 1 + random.nextInt(8));
            long before = disk.size(file);
            run(sink, numbered(ORDERS, committed, end));
            if (disk.size(file) > before && random.nextInt(3) > 0) {
                disk.truncate(file, random.nextLong(before, disk.size(file)));
            } else {
                committed = end;
            }
        }
        assertThat(ids(folder, format))
                .isEqualTo(LongStream.range(0, total).boxed().toList());
    }

    @Test
    void recordsThatShareAnInputOffsetAreAllKept() {
        Topic<String, Row> input = Topic.of("orders");
        Application app = Application.builder().consumerGroup("test").build();
        app.dataframe(input).expand(row -> List.of(row, row, row)).sink(FileSink.of(folder));
        try (TestDriver driver = TestDriver.of(app)) {
            driver.send(input, "k", Row.of("id", 1));
            driver.send(input, "k", Row.of("id", 2));
        }
        assertThat(ids(folder.resolve("orders"), JsonLinesFormat.of())).containsExactly(1L, 1L, 1L, 2L, 2L, 2L);
    }
}
