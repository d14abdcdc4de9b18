package io.hamilton.sources.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.hamilton.formats.Input;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.formats.UnavailableException;
import io.hamilton.streams.Application;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.function.CheckedConsumer;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.sink.SinkRecord;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import io.hamilton.testkit.TestDriver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class FileSourceTest extends SourceTestBase {
    record Order(int id) {}

    private static String envelope(long timestamp, String key, int id) {
        return "{'_timestamp':" + timestamp + ",'_key':'" + key + "','_value':{'id':" + id + "}}\n";
    }

    @Test
    void aSinksFolderGivesItsNamePartitionsKeysAndTimes() throws IOException {
        append("my orders/0/0000000000000000000.jsonl", envelope(10, "a", 1) + envelope(20, "a", 2));
        append("my orders/0/0000000000000000002.jsonl", "{'_timestamp':30,'_key':'a','_value':null}\n");
        append(
                "my orders/10/0000000000000000007.jsonl",
                envelope(15, "<quixstreams.sinks.base.item.SinkItem object at 0x7f>", 3));
        FileSource<Order> source =
                FileSource.builder(folder.resolve("my orders")).build(Order.class);
        assertThat(source.name()).isEqualTo("my_orders");
        assertThat(source.defaultTopic().partitions()).hasValue(11);
        start(source);
        assertThat(records)
                .extracting(
                        record -> record.origin().partition(),
                        SinkRecord::key,
                        SinkRecord::value,
                        SinkRecord::timestamp)
                .containsExactlyInAnyOrder(
                        tuple(0, "a", new Order(1), 10L),
                        tuple(0, "a", new Order(2), 20L),
                        tuple(0, "a", null, 30L),
                        tuple(10, null, new Order(3), 15L));
    }

    @Test
    void partitionsAreInterleavedByTimeAndFitASmallerTopic() throws IOException {
        append("0/0000.jsonl", envelope(10, "a", 1) + envelope(30, "a", 3));
        append("1/0000.jsonl", envelope(20, "b", 2) + envelope(40, "b", 4));
        Topic<String, Row> single = Topic.of("single").withPartitions(1);
        List<Row> rows = new ArrayList<>();
        Application app = Application.builder().consumerGroup("test").build();
        app.dataframe(FileSource.of(folder), single).sink(Sink.into(rows));
        try (TestDriver driver = TestDriver.of(app)) {
            driver.runSources();
        }
        assertThat(rows).extracting(row -> row.getInt("id")).containsExactly(1, 2, 3, 4);
    }

    @Test
    void plainFilesAreReadByTheirEndingsInNaturalOrder() throws IOException {
        append("2024/1/part-10.csv", "id\n4\n");
        append("2024/1/part-2.json", "[{'id':2},\n{'id':3}]");
        append("2024/1/part-1.txt", "{'id':1}");
        for (String other : List.of("_SUCCESS", ".git/config", "2024/.DS_Store", "a.jsonl.tmp")) {
            append(other, "no data");
        }
        FileSource<Row> source = FileSource.of(folder);
        assertThat(source.defaultTopic().partitions()).isEmpty();
        start(source);
        assertThat(values()).containsExactly("{'id':1}", "{'id':2}", "{'id':3}", "{'id':'4'}");
        assertThat(rejected).isEmpty();
    }

    @Test
    void foldersOfDatesAreNotTakenForPartitions() throws IOException {
        append("2024/09/20240930.csv", "id\n1\n");
        append("2024/10/20241031.csv", "id\n2\n");
        append("2024/11/1101.csv", "id\n3\n");
        FileSource<Row> source = FileSource.of(folder);
        assertThat(source.defaultTopic().partitions()).isEmpty();
        start(source);
        assertThat(values()).containsExactly("{'id':'1'}", "{'id':'2'}", "{'id':'3'}");
    }

    @Test
    void aSinksPartitionIsKnownWithoutPartitionZero() throws IOException {
        append("2/0000000000000000007.jsonl", envelope(10, "a", 1));
        assertThat(FileSource.of(folder).defaultTopic().partitions()).hasValue(3);
    }

    @Test
    void aKeyOfBytesIsReadAsUtf8OrRejected() throws IOException {
        start(FileSource.builder(append("a.jsonl", "'c3a9'\n'ff'\n"))
                .loader(hex -> Map.of("_key", HexFormat.of().parseHex((String) hex)))
                .build());
        assertThat(records).extracting(SinkRecord::key).containsExactly("é");
        assertThat(rejected).singleElement().asString().contains("a.jsonl, line 2", "UTF-8");
    }

    @Test
    void fieldsCanGiveTheKeyAndTheTimestamp() throws IOException {
        append("a.csv", "Who,At\n ann ,02 Jan 1970\n");
        append("b.jsonl", "{'who':7,'at':'1970-01-03T00:00:00Z'}\n{'who':'bob'}\n");
        append("notes.md", "no data");
        start(FileSource.builder(folder)
                .key("who")
                .timestamp("at")
                .include(path -> !path.endsWith(".md"))
                .build());
        assertThat(records)
                .extracting(SinkRecord::key, SinkRecord::timestamp)
                .containsExactly(tuple("ann", 86_400_000L), tuple("7", 172_800_000L));
        assertThat(rejected).singleElement().asString().contains("b.jsonl, line 2", "at");
    }

    @Test
    void aLoaderAndAFormatOfTheUsersOwnReadAnySchema() throws IOException {
        start(FileSource.builder(append("a.log", "ann 5\n"))
                .format(JsonLinesFormat.of().withParser(line -> List.of(line.split(" ", -1))))
                .loader(words ->
                        Map.of("_key", ((List<?>) words).get(0), "_value", ((List<?>) words).get(1), "_timestamp", 9))
                .build(Long.class));
        assertThat(records)
                .extracting(SinkRecord::key, SinkRecord::value, SinkRecord::timestamp)
                .containsExactly(tuple("ann", 5L, 9L));
    }

    @Test
    void badRecordsAreRejectedOnceWithTheirPlace() throws IOException {
        append("a.jsonl", "{oops}\n{'_value':5}\n{'id':1}\n");
        start(FileSource.of(folder));
        append("a.jsonl", "{'id':2}\n");
        runAgain();
        assertThat(values()).containsExactly("{'id':1}", "{'id':2}");
        assertThat(rejected)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("a.jsonl, line 1"),
                        reason -> assertThat(reason).contains("line 2", "Object.class"));
    }

    @Test
    void aLaterRunSendsNewFilesWhereverTheySortAndRefusesChangedOnes() throws IOException {
        Path file = append("b.jsonl", "{'id':1}\n");
        start(FileSource.of(folder));
        append("a.jsonl", "{'id':2}\n");
        runAgain();
        assertThat(values()).containsExactly("{'id':1}", "{'id':2}");
        Files.writeString(file, "{\"id\":100}\n");
        assertThatThrownBy(this::runAgain).hasStackTraceContaining("b.jsonl: its first 1 rows");
    }

    @Test
    void aMissingFolderAndParquetWithoutItsFormatSayWhatToDo() throws IOException {
        assertThatThrownBy(() -> start(FileSource.of(folder.resolve("typo"))))
                .hasMessageContaining("typo: there is no such folder");
        append("a.parquet", "PAR1");
        assertThatThrownBy(() -> start(FileSource.of(folder))).hasStackTraceContaining("ParquetFormat.of()");
    }

    @Test
    void replayWaitsAsLongAsTheTimestampsAndTheSpeedSay() throws IOException {
        append("a.jsonl", envelope(0, "a", 1) + envelope(Duration.ofHours(4).toMillis(), "a", 2));
        TestDriver driver = start(FileSource.builder(folder).replaySpeed(2).build());
        assertThat(records).hasSize(2);
        assertThat(driver.now()).isBetween("2030-01-01T01:59:00Z", "2030-01-01T02:01:00Z");
    }

    @Test
    void replayMakesUpForTimeSpent() {
        AtomicLong nanos = new AtomicLong();
        Replay replay = new Replay(1, nanos::get);
        assertThat(replay.waitFor(1000L)).isZero();
        nanos.set(Duration.ofMillis(300).toNanos());
        assertThat(replay.waitFor(1500L)).hasMillis(200);
        assertThat(replay.waitFor(900L)).isZero();
    }

    @Test
    void anOutageInTheMiddleOfAFileIsWaitedOut() {
        byte[] lines = "{}\n".repeat(30_000).getBytes(UTF_8);
        AtomicInteger opened = new AtomicInteger();
        Input flaky = new Input() {
            @Override
            public String name() {
                return "a.jsonl";
            }

            @Override
            public InputStream open() throws IOException {
                InputStream outage = Input.of("rest", 1, (start, length) -> {
                            throw new UnavailableException("away", null);
                        })
                        .open();
                InputStream whole = new ByteArrayInputStream(lines);
                return opened.incrementAndGet() == 1 ? new SequenceInputStream(whole, outage) : whole;
            }
        };
        start(FileSource.builder(new Origin() {
                    @Override
                    public String name() {
                        return "remote";
                    }

                    @Override
                    public void open() {}

                    @Override
                    public List<OriginFile> list() {
                        return List.of(new OriginFile("a.jsonl", "1", flaky));
                    }
                })
                .build());
        runAgain();
        assertThat(records).hasSize(30_000);
        assertThat(opened).as("a finished file is not opened again").hasValue(2);
    }

    /** Watches the folder, and takes one step before each listing. */
    @SafeVarargs
    private void watch(CheckedConsumer<Path>... steps) {
        FileSource<Row> source =
                FileSource.builder(folder).watch(Duration.ofSeconds(1)).build();
        assertThat(source.isFinite()).isFalse();
        Deque<CheckedConsumer<Path>> script = new ArrayDeque<>();
        for (CheckedConsumer<Path> step : steps) {
            script.add(step);
        }
        start(StatefulSource.resuming(source.defaultTopic(), (context, state) -> {
            script.remove().accept(folder);
            source.run(steppingOnSleep(context, script));
        }));
    }

    @SuppressWarnings("unchecked") // the proxy implements the same interface
    private SourceContext<String, Row> steppingOnSleep(
            SourceContext<String, Row> context, Deque<CheckedConsumer<Path>> script) {
        Class<?>[] type = {SourceContext.class};
        return (SourceContext<String, Row>) Proxy.newProxyInstance(
                type[0].getClassLoader(), type, (self, method, arguments) -> {
                    if (!method.getName().equals("sleep")) {
                        return method.invoke(context, arguments);
                    }
                    if (script.isEmpty()) {
                        return false;
                    }
                    script.remove().accept(folder);
                    return true;
                });
    }

    @Test
    void watchingFindsNewFilesAndWaitsForThoseBeingWritten() {
        watch(
                unused -> append("a.csv", "n\n1\n2"),
                unused -> append("a.csv", "5\n"),
                unused -> append("b.json", "[{'n':3},{'n'"),
                unused -> append("b.json", ":4}]"),
                unused -> append("c.csv", "n\n6"),
                unused -> {});
        assertThat(values()).containsExactly("{'n':'1'}", "{'n':'25'}", "{'n':3}", "{'n':4}", "{'n':'6'}");
    }

    @Test
    void aWatchedFileThatStaysBrokenIsAnError() {
        assertThatThrownBy(() -> watch(unused -> append("a.json", "[{"), unused -> {}))
                .hasStackTraceContaining("a.json, line 1");
    }
}
