package io.hamilton.sources.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.hamilton.formats.Input;
import io.hamilton.streams.sink.SinkRecord;
import io.hamilton.testkit.TestDriver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvSourceTest extends SourceTestBase {
    @Test
    void columnsGiveTheKeyAndTheTimestamp() throws IOException {
        start(CsvSource.builder(append("a.csv", "Id,At\n x ,1970-01-02\nId,At\nx,5\n"))
                .key("id")
                .timestamp("at")
                .build());
        assertThat(records)
                .extracting(SinkRecord::key, SinkRecord::timestamp)
                .containsExactly(tuple("x", 86_400_000L), tuple("x", 5L));
    }

    @Test
    void aRowThatAnExtractorFailsOnIsRejectedOnce() throws IOException {
        start(CsvSource.builder(append("a.csv", "n\n1\nx\n3\n"))
                .key(row -> "k" + row.getLong("n"))
                .timestamp(row -> row.getLong("n"))
                .build());
        runAgain();
        assertThat(records)
                .extracting(SinkRecord::key, SinkRecord::timestamp)
                .containsExactly(tuple("k1", 1L), tuple("k3", 3L));
        assertThat(rejected).singleElement().asString().contains("a.csv, line 3", "no key or timestamp");
    }

    @Test
    void aPipeIsReadOnceAndLosesNothingToTheCheckAtStart() throws IOException {
        InputStream once = new ByteArrayInputStream("n\n1\n2\n".getBytes(UTF_8));
        CsvSource source = CsvSource.builder(new Input() {
                    @Override
                    public String name() {
                        return "pipe";
                    }

                    @Override
                    public InputStream open() {
                        return once;
                    }
                })
                .build();
        source.open();
        start(source);
        assertThat(values()).containsExactly("{'n':'1'}", "{'n':'2'}");
    }

    @Test
    void aKeyThatIsNoTextIsItsJson() throws IOException {
        start(JsonLinesSource.builder(append("a.jsonl", "{'k':['a',1]}\n"))
                .key("k")
                .build());
        assertThat(records).extracting(SinkRecord::key).containsExactly("[\"a\",1]");
    }

    @Test
    void itWaitsAfterEachRow() throws IOException {
        TestDriver driver = start(CsvSource.builder(append("a.csv", "n\n1\n2\n"))
                .delay(Duration.ofHours(1))
                .build());
        assertThat(driver.now()).isAfterOrEqualTo("2030-01-01T02:00:00Z").isBefore("2030-01-01T03:00:00Z");
    }

    @Test
    void aLaterRunSendsWhatWasAppended() throws IOException {
        start(CsvSource.of(append("a.csv", "n\n1")));
        append("a.csv", "\n2\n");
        runAgain();
        assertThat(values()).containsExactly("{'n':'1'}", "{'n':'2'}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"n\n9\n2\n3\n", "n\n1\n25\n", "n\n1\n"})
    void aChangeToSentRowsIsAnError(String changed) throws IOException {
        Path file = append("a.csv", "n\n1\n2\n");
        start(CsvSource.of(file));
        Files.writeString(file, changed);
        assertThatThrownBy(this::runAgain).hasStackTraceContaining("first 2 rows");
    }

    @Test
    void aLastLineThatLacksCellsWaitsForTheRest() throws IOException {
        start(CsvSource.of(append("a.csv", "k,n\na,1\nb")));
        assertThat(records).hasSize(1);
        append("a.csv", "c,2\n");
        runAgain();
        assertThat(values()).containsExactly("{'k':'a','n':'1'}", "{'k':'bc','n':'2'}");
    }

    @Test
    void aLastLineThatLookedWholeIsSentAgainOnceItHasGrown() throws IOException {
        start(CsvSource.of(append("a.csv", "n\n1\n2")));
        append("a.csv", "5\n3\n");
        runAgain();
        runAgain();
        assertThat(values()).containsExactly("{'n':'1'}", "{'n':'2'}", "{'n':'25'}", "{'n':'3'}");
    }

    @Test
    void aGrowingFileGivesEachRowOnceWhereverItsWriterPauses() throws IOException {
        start(CsvSource.builder(append("a.csv", "k,n\n")).growing(true).build());
        for (String character : "a,12\r\n'b\n,',3\n".split("", -1)) {
            append("a.csv", character);
            runAgain();
        }
        assertThat(values()).containsExactly("{'k':'a','n':'12'}", "{'k':'b\\n,','n':'3'}");
        assertThat(rejected).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aGrowingFileMayEndInsideACharacter(boolean csv) throws IOException {
        Path file = append("a", csv ? "k\né\n" : "{'k':'é'}\n");
        start(
                csv
                        ? CsvSource.builder(file).growing(true).build()
                        : JsonLinesSource.builder(file).growing(true).build());
        for (byte next : (csv ? "中\n" : "{\"k\":\"中\"}\n").getBytes(UTF_8)) {
            Files.write(file, new byte[] {next}, StandardOpenOption.APPEND);
            runAgain();
        }
        assertThat(values()).containsExactly("{'k':'é'}", "{'k':'中'}");
        assertThat(rejected).isEmpty();
    }

    @Test
    void badJsonLinesAreRejectedAndAnUnfinishedOneWaits() throws IOException {
        start(JsonLinesSource.of(append("a.jsonl", "{}\r\n\r\n{oops\r\n7\n{'n':1")));
        append("a.jsonl", "2}");
        runAgain();
        assertThat(values()).containsExactly("{}", "{'n':12}");
        assertThat(rejected)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("a.jsonl, line 3"),
                        reason -> assertThat(reason).contains("line 4: it is not a JSON object"));
    }
}
