package io.hamilton.sinks.iceberg;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.iceberg.types.Types.NestedField.optional;
import static org.apache.iceberg.types.Types.NestedField.required;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.Application;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.sink.SinkPartition;
import io.hamilton.streams.sink.SinkRecord;
import io.hamilton.streams.topic.Topic;
import io.hamilton.testkit.SinkContract;
import io.hamilton.testkit.TestDriver;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.CommitStateUnknownException;
import org.apache.iceberg.exceptions.ForbiddenException;
import org.apache.iceberg.exceptions.ServiceUnavailableException;
import org.apache.iceberg.expressions.Literal;
import org.apache.iceberg.types.Types;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

final class IcebergSinkTest extends SinkContract {
    private static final SinkPartition ORIGIN = new SinkPartition("input", 0, "topic-id");
    private static final long DAY = Duration.ofDays(1).toMillis();

    private final ScriptedCatalog catalog = new ScriptedCatalog();
    private final Map<Long, String> rejected = new TreeMap<>();

    @TempDir
    Path scratch;

    private record Reading(String sensor, Instant at) {}

    private IcebergSink.Builder builder() {
        return IcebergSink.builder().catalog(catalog).table("metrics.readings");
    }

    private Table table() {
        return catalog.loadTable(TableIdentifier.of("metrics", "readings"));
    }

    @Override
    protected IcebergSink newSink() {
        return builder().build();
    }

    @Override
    protected List<Row> written() throws Exception {
        return TableReader.rows(table(), scratch);
    }

    @Override
    protected boolean setOverloaded(boolean overloaded) {
        catalog.intercept(overloaded ? 1000 : 0, commit -> {
            throw new ServiceUnavailableException("Busy");
        });
        return true;
    }

    private static IcebergSink open(IcebergSink.Builder builder) {
        IcebergSink sink = builder.build();
        sink.open();
        return sink;
    }

    private void write(IcebergSink sink, long firstOffset, Object... values) {
        write(sink, ORIGIN, firstOffset, values);
    }

    private void write(IcebergSink sink, SinkPartition origin, long firstOffset, Object... values) {
        for (int i = 0; i < values.length; i++) {
            sink.add(new SinkRecord<>(null, values[i], 0, MessageHeaders.empty(), origin, firstOffset + i));
        }
        flush(sink, origin);
    }

    private void flush(IcebergSink sink, SinkPartition origin) {
        try {
            sink.flush(
                    origin,
                    (record, cause) -> assertThat(rejected.put(record.offset(), cause.getMessage()))
                            .isNull());
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new AssertionError(e);
        }
    }

    private static Object[] numbered(long... numbers) {
        return LongStream.of(numbers).mapToObj(n -> Row.of("n", n)).toArray();
    }

    private List<Long> numbers() throws Exception {
        return written().stream().map(row -> row.getLong("n")).sorted().toList();
    }

    private List<String> columns() {
        return table().schema().columns().stream()
                .map(column -> (column.name() + " " + column.type()).replaceAll("\\d+: |optional ", ""))
                .toList();
    }

    @Test
    void theDefaultTableHasTheKeyAndTheTimeAndAPartitionForEachDay() throws Exception {
        IcebergSink sink = open(builder().keepTombstones(true));
        sink.add(new SinkRecord<>(7, new Reading("a", Instant.EPOCH), 1500, MessageHeaders.empty(), ORIGIN, 0));
        sink.add(new SinkRecord<>("é".getBytes(UTF_8), null, DAY, MessageHeaders.empty(), ORIGIN, 1));
        sink.add(new SinkRecord<>("k", Map.of("_timestamp", -DAY), 0, MessageHeaders.empty(), ORIGIN, 2));
        flush(sink, ORIGIN);
        assertThat(written())
                .containsExactlyInAnyOrder(
                        Row.of(
                                "_timestamp",
                                "1970-01-01 00:00:01.5+00",
                                "_key",
                                "7",
                                "sensor",
                                "a",
                                "at",
                                "1970-01-01T00:00:00Z"),
                        Row.of("_timestamp", "1970-01-02 00:00:00+00", "_key", "é"),
                        Row.of("_timestamp", "1969-12-31 00:00:00+00", "_key", "k"));
        assertThat(TableReader.dataFiles(table()))
                .map(location -> location.replaceAll(".*_day=|/.*", ""))
                .containsExactlyInAnyOrder("1969-12-31", "1970-01-01", "1970-01-02");
        assertThat(table().currentSnapshot().summary())
                .containsEntry(
                        "hamilton.offsets.metrics.readings.topic-id.0", "{\"version\":1,\"last\":2,\"rejected\":[]}");
    }

    @Test
    void theSchemaGrowsAtAnyDepth() throws Exception {
        IcebergSink sink = open(builder());
        write(
                sink,
                0,
                Row.of("mixed", 1, "place", Row.of("city", "Troy"), "later", List.of(), "a b.c", true),
                Row.of("mixed", 1.5, "parts", List.of(Row.of("size", 1), Row.of("size", 0.5))));
        write(
                sink,
                2,
                Row.of(
                        "place",
                        Row.of("zip", 12180),
                        "parts",
                        List.of(Row.of("tag", "x")),
                        "later",
                        List.of(BigInteger.TEN.pow(30))));
        assertThat(columns())
                .endsWith(
                        "mixed double",
                        "place struct<city: string, zip: long>",
                        "a b.c boolean",
                        "parts list<struct<size: double, tag: string>>",
                        "later list<decimal(38, 0)>");
        assertThat(rejected).isEmpty();
        assertThat(written())
                .map(row -> row.get("place"))
                .containsExactlyInAnyOrder(
                        Row.of("city", "Troy", "zip", null), null, Row.of("city", null, "zip", 12180));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            int            | "12"                          | 12                       | 2147483648
            long           | 2.0                           | 2                        | 2.5
            float          | 0.5                           | 0.5                      | 16777217
            double         | 3                             | 3.0                      | 9007199254740993
            double         | "-0.25"                       | -0.25                    | 1e999
            decimal(4,2)   | 12.5                          | 12.5                     | 0.125
            decimal(4,2)   | 0                             | 0.0                      | 1e999999999
            boolean        | "true"                        | true                     | 2
            date           | "2026-01-02"                  | "2026-01-02"             | "+999999999-01-01"
            time           | "03:04"                       | "03:04:00"               | "noon"
            timestamp      | "2026-01-02T03:04:05"         | "2026-01-02 03:04:05"    | 9223372036854775807
            timestamptz    | "2026-01-02T04:04:05+01:00"   | "2026-01-02 03:04:05+00" | "2026-01-02T03:04:05"
            binary         | "aGk="                        | "hi"                     | "?"
            fixed[2]       | "aGk="                        | "hi"                     | "aA=="
            uuid           | "00000000-0000-0000-0000-00000000000a" | "00000000-0000-0000-0000-00000000000a" | "x"
            """)
    void aDeclaredTypeTakesWhatFitsAndRejectsTheRest(String type, String good, String stored, String bad)
            throws Exception {
        IcebergSink sink = open(builder().schema(new Schema(optional(1, "v", Types.fromPrimitiveString(type)))));
        write(sink, 0, Json.parse("{\"v\":" + good + "}", Row.class), Json.parse("{\"v\":" + bad + "}", Row.class));
        assertThat(written()).containsExactly(Json.parse("{\"v\":" + stored + "}", Row.class));
        assertThat(rejected.get(1L)).contains("'v'", "cannot hold");
    }

    @Test
    void aGivenSchemaAndSpecAreKept() throws Exception {
        Schema schema = new Schema(
                required(1, "site", Types.StringType.get()),
                optional(2, "counts", Types.MapType.ofRequired(3, 4, Types.StringType.get(), Types.IntegerType.get())));
        IcebergSink sink = open(builder()
                .schema(schema)
                .partitionSpec(PartitionSpec.builderFor(schema).identity("site").build())
                .tableProperty("format-version", "3")
                .schemaAutoUpdate(false));
        table().updateSchema()
                .addColumn("unit", Types.StringType.get(), Literal.of("C"))
                .commit();
        write(sink, 0, Row.of("site", "../a", "counts", Map.of("x", 1)), Row.of("site", "b", "other", 1), Row.of());
        assertThat(written()).containsExactly(Row.of("site", "../a", "counts", Map.of("x", 1), "unit", "C"));
        assertThat(TableReader.dataFiles(table())).singleElement().asString().contains("/site=..%2Fa/");
        assertThat(rejected.get(1L)).contains("'other'", "schemaAutoUpdate");
        assertThat(rejected.get(2L)).contains("'site' is required");
    }

    @Test
    void badRecordsAreRejectedAndLeaveNoColumnBehind() throws Exception {
        IcebergSink sink = open(builder());
        write(sink, 0, numbered(0));
        write(
                sink,
                1,
                Row.of("n", 1.5, "stray", 1),
                "text",
                Row.of("N", 1),
                Row.of("", 1),
                Row.of("a.b", 1, "a", Row.of("b", 2)),
                Row.of("n", Row.of("x", 1)),
                Row.of("n", 7));
        assertThat(numbers()).containsExactly(0L, 7L);
        assertThat(columns()).containsExactly("_timestamp timestamptz", "_key string", "n long");
        assertThat(rejected.values())
                .zipSatisfy(
                        List.of("integersAsFloats", "no fields", "only in case", "no name", "a.b", "cannot hold"),
                        (reason, expected) -> assertThat(reason).contains(expected));
        write(open(builder().integersAsFloats(true)), 8, Row.of("real", 1));
        assertThat(columns()).endsWith("real double");
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6})
    void rowsOfAnyShapeAreEachWrittenOrRejected(long seed) throws Exception {
        Random random = new Random(seed);
        IcebergSink sink = open(builder());
        for (int offset = 0; offset < 120; offset += 20) {
            write(
                    sink,
                    offset,
                    Stream.generate(() -> anyRow(random, 3)).limit(20).toArray());
        }
        long appended = Long.parseLong(table().currentSnapshot().summary().get("total-records"));
        assertThat(appended + rejected.size()).isEqualTo(120);
        assertThat(appended).isGreaterThan(20);
    }

    private static Row anyRow(Random random, int depth) {
        List<String> names = List.of(
                "a", "A", "b", "a.b", "b.element", "element", "list", "array", "key", "é 中", "1", "a_x2Eb", "_key");
        Row row = new Row();
        for (int fields = random.nextInt(3); fields > 0; fields--) {
            row.put(names.get(random.nextInt(names.size())), anyValue(random, depth));
        }
        return row;
    }

    private static Object anyValue(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 6 : 10)) {
            case 0 -> null;
            case 1 -> random.nextLong() >> random.nextInt(64);
            case 2 -> random.nextGaussian();
            case 3 -> random.nextBoolean();
            case 4 -> "text";
            case 5 -> new BigInteger(140, random).shiftRight(random.nextInt(80));
            case 6, 7 -> anyRow(random, depth - 1);
            default ->
                Stream.generate(() -> anyValue(random, depth - 1))
                        .limit(random.nextInt(3))
                        .toList();
        };
    }

    @Test
    void aReplayRejectsAgainWhatWasRejectedAndWritesOnlyWhatIsNew() throws Exception {
        write(open(builder()), 0, Row.of("n", 0), Row.of("n", "one"), Row.of("n", 2));
        write(open(builder()), 3, numbered(3));
        table().updateProperties().set("touched", "yes").commit();
        table().newAppend().commit();
        rejected.clear();
        write(open(builder()), 1, Row.of("n", "one"), Row.of("n", 2), Row.of("n", 3), Row.of("n", 4));
        assertThat(numbers()).containsExactly(0L, 2L, 3L, 4L);
        assertThat(rejected)
                .hasSize(1)
                .hasEntrySatisfying(1L, reason -> assertThat(reason).contains("\"one\""));
    }

    @Test
    void offsetsCountForOneTopicIdPartitionAndNameAndFollowARollback() throws Exception {
        IcebergSink sink = open(builder());
        write(sink, 0, numbered(0));
        write(sink, new SinkPartition("input", 0, "created-again"), 0, numbered(1));
        write(sink, new SinkPartition("input", 1, "topic-id"), 0, numbered(2));
        write(open(builder().name("second")), 0, numbered(3));
        long before = table().currentSnapshot().snapshotId();
        write(sink, 1, numbered(4));
        table().manageSnapshots().rollbackTo(before).commit();
        write(sink, 1, numbered(4));
        assertThat(numbers()).containsExactly(0L, 1L, 2L, 3L, 4L);
    }

    @Test
    void rowsThatShareAnInputOffsetAllArrive() throws Exception {
        Topic<String, Row> input = Topic.of("input");
        Application app = Application.builder().consumerGroup("test").build();
        app.dataframe(input)
                .expand(row -> List.of(row, Map.of("n", row.getLong("n") + 1)))
                .sink(newSink());
        try (TestDriver driver = TestDriver.of(app)) {
            driver.send(input, "k", Row.of("n", 0));
            driver.send(input, "k", Row.of("n", 2));
        }
        assertThat(numbers()).containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void anInstanceThatWasOvertakenDuringItsCommitAddsNoDuplicate() throws Exception {
        IcebergSink slow = open(builder());
        write(slow, 0, numbered(0));
        catalog.intercept(1, commit -> {
            write(open(builder()), 1, numbered(1, 2));
            commit.run();
        });
        write(slow, 1, numbered(1, 2, 3));
        assertThat(numbers()).containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void conflictsOverDataAndOverTheSchemaAreRetried() throws Exception {
        IcebergSink sink = open(builder());
        catalog.intercept(1, commit -> {
            write(open(builder()), new SinkPartition("input", 1, "topic-id"), 0, Row.of("n", 0.0, "theirs", 1));
            commit.run();
        });
        write(sink, 0, Row.of("n", 1, "ours", 1), "rejected once");
        catalog.intercept(1, commit -> {
            write(open(builder()), new SinkPartition("input", 1, "topic-id"), 1, numbered(2));
            commit.run();
        });
        write(sink, 2, numbered(3));
        assertThat(numbers()).containsExactly(0L, 1L, 2L, 3L);
        assertThat(columns()).endsWith("n double", "theirs long", "ours long");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCommitOfUnknownOutcomeEndsWithEachRowOnce(boolean wentThrough) throws Exception {
        IcebergSink sink = open(builder());
        write(sink, 0, numbered(0));
        catalog.intercept(1, commit -> {
            if (wentThrough) {
                commit.run();
            }
            throw new CommitStateUnknownException(new IOException("Connection reset"));
        });
        write(sink, 1, numbered(1, 2));
        assertThat(numbers()).containsExactly(0L, 1L, 2L);
    }

    @Test
    void aLastingRefusalOrANewerFormatStopsTheApplication() {
        IcebergSink sink = open(builder());
        catalog.intercept(1, commit -> {
            throw new ForbiddenException("Not yours");
        });
        assertThatThrownBy(() -> write(sink, 0, Row.of()))
                .isInstanceOf(HamiltonException.class)
                .hasMessageContainingAll("metrics.readings", "Not yours");
        table().newAppend()
                .set("hamilton.offsets.metrics.readings.topic-id.0", "{\"version\":2}")
                .commit();
        assertThatThrownBy(() -> write(sink, 0, Row.of())).hasMessageContaining("format version 2");
    }

    @Test
    void settingsAreChecked() {
        assertThatThrownBy(() -> builder().table("metrics.").build()).hasMessageContaining("namespace.table");
        assertThatThrownBy(() -> IcebergSink.builder().table("a.b").build()).hasMessageContaining("catalog");
        Schema other = new Schema(optional(1, "site", Types.StringType.get()));
        assertThatThrownBy(() -> builder()
                        .schema(new Schema(optional(1, "name", Types.StringType.get())))
                        .partitionSpec(
                                PartitionSpec.builderFor(other).identity("site").build())
                        .build())
                .hasMessageContaining("another schema");
    }
}
