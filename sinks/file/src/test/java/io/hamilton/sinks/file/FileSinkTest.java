package io.hamilton.sinks.file;

import static io.hamilton.sinks.file.Folders.ORDERS;
import static io.hamilton.sinks.file.Folders.files;
import static io.hamilton.sinks.file.Folders.flush;
import static io.hamilton.sinks.file.Folders.ids;
import static io.hamilton.sinks.file.Folders.numbered;
import static io.hamilton.sinks.file.Folders.record;
import static io.hamilton.sinks.file.Folders.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.formats.Input;
import io.hamilton.formats.JsonLinesFormat;
import io.hamilton.formats.UnavailableException;
import io.hamilton.formats.ValueReader;
import io.hamilton.parquet.ParquetFormat;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.sink.SinkBackpressureException;
import io.hamilton.streams.sink.SinkPartition;
import io.hamilton.streams.sink.SinkRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileSinkTest {
    private static final JsonLinesFormat LINES = JsonLinesFormat.of();
    private static final String FIRST = "orders/0/0000000000000000000.jsonl";
    private static final String JOURNAL = ".hamilton/orders/0/files.first-id.json";

    @TempDir
    Path folder;

    private FileSink appending() {
        return FileSink.builder(folder).append(true).build();
    }

    @Test
    void theLayoutAndFieldsAreThoseOfQuixStreams() throws Exception {
        SinkPartition origin = new SinkPartition("my-topic", 12, "id");
        run(
                FileSink.of(folder),
                List.of(
                        record(origin, 123_456, "é".getBytes(UTF_8), Row.of("a", 1)),
                        record(origin, 123_457, 7L, "text"),
                        record(origin, 123_459, null, null)));
        assertThat(files(folder)).containsExactly("my_topic/12/0000000000000123456.jsonl");
        assertThat(Files.readString(folder.resolve(files(folder).get(0)))).isEqualTo("""
                {"_timestamp":124456,"_key":"é","_value":{"a":1}}
                {"_timestamp":124457,"_key":"7","_value":"text"}
                {"_timestamp":124459,"_key":null,"_value":null}
                """);
    }

    @Test
    void parquetHasTheFieldsAsColumnsAndRejectsWhatHasNone() throws Exception {
        List<String> rejected = run(
                FileSink.builder(folder).format(ParquetFormat.of()).build(),
                List.of(
                        record(ORDERS, 0, "k", Map.of("_value", 1)),
                        record(ORDERS, 1, "k", null),
                        record(ORDERS, 2, "k", "text"),
                        record(ORDERS, 3, "k", Row.of("_key", "mine"))));
        assertThat(rejected)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("not an object"),
                        reason -> assertThat(reason).contains("'_key'"));
        try (ValueReader reader =
                ParquetFormat.of().read(Input.of(folder.resolve("orders/0/0000000000000000000.parquet")))) {
            assertThat(reader.next()).isTrue();
            assertThat(reader.value()).isEqualTo(Row.of("_timestamp", 1000, "_key", "k", "_value", 1));
            assertThat(reader.next()).isFalse();
        }
        assertThat(Folders.rows(folder, ParquetFormat.of())).containsExactly(Row.of("_value", 1));
    }

    @Test
    void badRecordsAreRejectedAgainOnAReplay() throws Exception {
        var batch = List.of(
                record(ORDERS, 0, new byte[] {-1}, 1),
                record(ORDERS, 1, "k", new Object()),
                record(ORDERS, 2, "k", Row.of("id", 2)));
        assertThat(run(FileSink.of(folder), batch))
                .hasSize(2)
                .first()
                .asString()
                .contains("keySerializer");
        assertThat(run(FileSink.of(folder), batch)).hasSize(2);
        assertThat(ids(folder, LINES)).containsExactly(2L);
    }

    @Test
    void aKeySerializerWritesBinaryKeys() throws Exception {
        run(
                FileSink.builder(folder)
                        .keySerializer(key -> HexFormat.of().formatHex((byte[]) key))
                        .build(),
                List.of(record(ORDERS, 0, new byte[] {-1}, 1)));
        assertThat(Folders.readBack(folder, LINES)).extracting(SinkRecord::key).containsExactly("ff");
    }

    @ParameterizedTest
    @ValueSource(strings = {"..", ".", "../../x", "/x", "..\\x", ".hamilton", ""})
    void aTopicsNameIsOneVisibleFolder(String topic) throws Exception {
        run(FileSink.of(folder.resolve("a/b/out")), numbered(new SinkPartition(topic, 0, "../id"), 0, 1));
        assertThat(files(folder)).hasSize(2).allMatch(path -> path.matches("a/b/out/(\\.hamilton/)?_[^/]*/0/[^/]+"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aNewRunIntoAUsedFolderWritesAfterWhatIsThere(boolean append) throws Exception {
        run(FileSink.of(folder), numbered(ORDERS, 0, 2));
        run(FileSink.of(folder), numbered(ORDERS, 2, 4));
        Path stranger = Files.writeString(folder.resolve("orders/0/zz.jsonl"), "");
        SinkPartition recreated = new SinkPartition("orders", 0, "second-id");
        run(FileSink.builder(folder).append(append).build(), numbered(recreated, 0, 1));
        run(FileSink.builder(folder).append(append).build(), numbered(recreated, 1, 2));
        assertThat(stranger).isEmptyFile();
        Files.delete(stranger);
        assertThat(ids(folder, LINES)).containsExactly(0L, 1L, 2L, 3L, 0L, 1L);
    }

    @Test
    void aNameThatAnotherWriterTookIsBackpressureAndThenAvoided() throws Exception {
        FileSink sink = FileSink.of(folder);
        sink.open();
        flush(sink, numbered(ORDERS, 0, 1));
        Files.writeString(folder.resolve("orders/0/0000000000000000001.jsonl"), "{\"id\":99}\n");
        assertThatThrownBy(() -> flush(sink, numbered(ORDERS, 1, 2))).isInstanceOf(SinkBackpressureException.class);
        flush(sink, numbered(ORDERS, 1, 2));
        assertThat(ids(folder, LINES)).containsExactly(0L, 99L, 1L);
    }

    @Test
    void aFrozenInstanceThatFinishesItsWriteLateDoublesNothing() throws Exception {
        ScriptedDestination frozen = new ScriptedDestination(folder);
        ScriptedDestination successor = new ScriptedDestination(folder);
        frozen.beforeCreate((path, content) -> {
            successor.beforeCreate(
                    (unusedPath, unusedContent) -> Destination.of(folder).create(path, content));
            throw new UnavailableException("frozen", null);
        });
        assertThatThrownBy(() -> run(FileSink.builder(frozen).build(), numbered(ORDERS, 0, 4)))
                .hasMessage("frozen");
        assertThatThrownBy(() -> run(FileSink.builder(successor).build(), numbered(ORDERS, 0, 2)))
                .hasMessageContaining("another writer");
        run(FileSink.of(folder), numbered(ORDERS, 0, 2));
        run(FileSink.of(folder), numbered(ORDERS, 2, 5));
        assertThat(ids(folder, LINES)).containsExactly(0L, 1L, 2L, 3L, 4L);
    }

    @Test
    void filesThatWereDeletedAreWrittenAgainByAReplay() throws Exception {
        run(FileSink.of(folder), numbered(ORDERS, 0, 2));
        Files.delete(folder.resolve(FIRST));
        run(FileSink.of(folder), numbered(ORDERS, 0, 2));
        assertThat(ids(folder, LINES)).containsExactly(0L, 1L);
    }

    @Test
    void anAppendThatWasCutOffIsUndoneAndMadeAgain() throws Exception {
        run(appending(), numbered(ORDERS, 0, 2));
        run(appending(), numbered(ORDERS, 2, 5));
        new LocalDestination(folder).truncate(FIRST, Files.size(folder.resolve(FIRST)) - 5);
        run(appending(), numbered(ORDERS, 2, 3));
        run(appending(), numbered(ORDERS, 3, 6));
        assertThat(files(folder)).containsExactly(FIRST);
        assertThat(ids(folder, LINES)).containsExactly(0L, 1L, 2L, 3L, 4L, 5L);
    }

    @Test
    void appendingStartsANewFileIfTheLastWasChangedOrHasAnotherFormat() throws Exception {
        run(appending(), numbered(ORDERS, 0, 1));
        Files.writeString(folder.resolve(FIRST), "{\"id\":99}\n", StandardOpenOption.APPEND);
        run(appending(), numbered(ORDERS, 1, 2));
        run(FileSink.builder(folder).format(LINES.withGzip()).append(true).build(), numbered(ORDERS, 2, 3));
        assertThat(files(folder)).hasSize(3);
        assertThat(ids(folder, LINES)).containsExactly(0L, 99L, 1L, 2L);
    }

    @Test
    void draftsThatACrashLeftAreRemovedOnceTheyAreOld() throws Exception {
        Path drafts = Files.createDirectories(folder.resolve(".hamilton/.drafts"));
        Path old = Files.setLastModifiedTime(Files.createFile(drafts.resolve("old")), FileTime.fromMillis(0));
        Path young = Files.createFile(drafts.resolve("young"));
        run(FileSink.of(folder), numbered(ORDERS, 0, 1));
        assertThat(old).doesNotExist();
        assertThat(drafts.toFile().listFiles()).containsExactly(young.toFile());
    }

    @Test
    void aJournalThatCannotBeReadStopsTheSink() throws Exception {
        run(FileSink.of(folder), numbered(ORDERS, 0, 1));
        Files.writeString(folder.resolve(JOURNAL), "{\"version\":2}");
        assertThatThrownBy(() -> run(FileSink.of(folder), numbered(ORDERS, 1, 2)))
                .hasMessageContaining("format version 2");
        Files.writeString(folder.resolve(JOURNAL), "{");
        assertThatThrownBy(() -> run(FileSink.of(folder), numbered(ORDERS, 1, 2)))
                .hasMessageContainingAll(JOURNAL, "damaged");
    }

    @Test
    void wrongSettingsFailEarly() throws IOException {
        assertThatThrownBy(FileSink.builder(folder).format(ParquetFormat.of()).append(true)::build)
                .hasMessageContaining("turn append off");
        assertThatThrownBy(FileSink.builder(new ScriptedDestination(folder)).append(true)::build)
                .hasMessageContaining("only local files");
        assertThatThrownBy(FileSink.builder(folder).format(LINES.withExtension("/../x"))::build)
                .hasMessageContaining("extension");
        assertThatThrownBy(FileSink.of(Files.createFile(folder.resolve("file")))::open)
                .hasMessageContaining("Cannot write to");
    }
}
