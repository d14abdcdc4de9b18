package io.hamilton.tests.dsl;

import static io.hamilton.streams.data.Column.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.BadRecord;
import io.hamilton.streams.error.BadRecordException;
import io.hamilton.streams.error.Verdict;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.topic.Topic;
import io.hamilton.testkit.TestDriver;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class BadRecordTest extends DriverTestBase {
    private final Topic<String, String> rawIn = words.withName("in");
    private final Topic<String, String> dead = words.withName("dead");

    private void countThenDivide() {
        app.dataframe(in)
                .updateStateful((row, state) -> state.set("n", state.get("n", 0) + 1))
                .applyStateful((row, state) -> row.set("n", state.get("n", 0)))
                .toTopic(out)
                .set("inverse", col("n").div(col("by")));
    }

    @Test
    void byDefaultItStopsWithThePositionTheStepAndTheLine() {
        countThenDivide();
        try (TestDriver driver = start()) {
            driver.send(in, "k", Row.of("by", 1));
            driver.enqueue(in, new Message<>("k", Row.of("by", 2), 0));
            assertThatThrownBy(() -> driver.send(in, "k", Row.of("by", 0)))
                    .isInstanceOf(BadRecordException.class)
                    .hasMessageMatching("Cannot process the record at offset 2 of topic 'in', partition 0, "
                            + "in set at BadRecordTest.java:\\d+: .*Cannot divide 3 by zero");
            assertThat(driver.readValues(out)).containsExactly(Row.of("by", 1, "n", 1));
        }
    }

    @Test
    void aSkippedRecordLeavesNoStateAndNoOutput() {
        app = builder().onBadRecord(Verdict.skip()).build();
        countThenDivide();
        try (TestDriver driver = start()) {
            for (int by : new int[] {0, 1, 0, 0, 2}) {
                driver.enqueue(in, new Message<>("k", Row.of("by", by), 0));
            }
            driver.process();
            driver.send(in, "k", Row.of("by", 0));
            driver.restartWithEmptyState();
            driver.send(in, "k", Row.of("by", 3));
            assertThat(driver.readValues(out))
                    .extracting(row -> row.getInt("n"))
                    .containsExactly(1, 2, 3);
        }
    }

    @Test
    void aDeadLetterHoldsTheOriginalBytesAndTheCause() {
        app = builder().onBadRecord(Verdict.deadLetter("dead")).build();
        countThenDivide();
        try (TestDriver driver = start()) {
            driver.enqueue(rawIn, new Message<>("a", "{ \"by\": 0 }", 0, MessageHeaders.of("own", "kept")));
            for (String unreadable : List.of("{\"by\": ", "[1]", "", "{} x", "[".repeat(100_000))) {
                driver.send(rawIn, "b", unreadable);
            }
            List<Message<String, String>> letters = driver.read(dead);
            assertThat(letters).hasSize(6);
            assertThat(letters.get(0).value()).isEqualTo("{ \"by\": 0 }");
            assertThat(letters.get(0).headers().toString())
                    .contains(
                            "own=kept",
                            "stage=PROCESS",
                            "topic=in",
                            "partition=0",
                            "offset=0",
                            "step=set at",
                            "by zero");
            assertThat(letters.subList(1, 6))
                    .allMatch(letter -> "READ".equals(letter.headers().text("hamilton.error.stage")));
            assertThat(driver.read(out)).isEmpty();
        }
    }

    @Test
    void aCallbackDecidesRecordByRecord() {
        app = builder()
                .onBadRecord(bad -> bad.stage() == BadRecord.Stage.READ ? Verdict.skip() : Verdict.stop())
                .build();
        app.dataframe(in).update(row -> {
            throw new IOException("checked");
        });
        try (TestDriver driver = start()) {
            driver.send(rawIn, "k", "not json");
            assertThatThrownBy(() -> driver.send(rawIn, "k", "{}")).hasCauseInstanceOf(IOException.class);
        }
    }

    @Test
    void outputThatIsTooLargeIsTheFaultOfItsRecord() {
        app.dataframe(words).apply(word -> word.repeat(2_000_000)).toTopic(texts);
        try (TestDriver driver = start()) {
            assertThatThrownBy(() -> driver.send(words, "k", "v"))
                    .hasMessageContainingAll("offset 0", "toTopic at", "max.request.size");
        }
    }

    @Test
    void aTombstoneThatBreaksACallbackIsNamedAsSuch() {
        app.dataframe(words).apply(String::length);
        try (TestDriver driver = start()) {
            assertThatThrownBy(() -> driver.send(words, "k", null)).hasMessageContaining("dropTombstones()");
        }
    }

    @Test
    void aRecordThatASinkRejectsIsDeadLetteredAsItArrivedAndStateStands() {
        app = builder().onBadRecord(Verdict.deadLetter("dead")).build();
        app.dataframe(words)
                .applyStateful((word, state) -> {
                    state.set("n", state.get("n", 0) + 1);
                    return Row.of("n", state.get("n", 0));
                })
                .sink(Sink.ofBatches(batch -> batch.forEach(record -> batch.reject(record, new IOException("no")))));
        try (TestDriver driver = start()) {
            driver.send(words, "k", "a");
            driver.send(words, "k", "b");
            assertThat(driver.readValues(dead)).containsExactly("{\"n\":1}", "{\"n\":2}");
        }
    }

    @Test
    void aDeadLetterThatWouldNotFitIsCutAndSaysSo() {
        app = builder().onBadRecord(Verdict.deadLetter("dead")).build();
        app.dataframe(words).toTopic(texts);
        try (TestDriver driver = start()) {
            driver.send(words, "k", "x".repeat(1 << 20));

            Message<String, String> letter = driver.read(dead).get(0);
            assertThat(letter.value().length()).isBetween(1_000_000, (1 << 20) - 1000);
            assertThat(letter.headers().text("hamilton.error.length")).isEqualTo("" + (1 << 20));
        }
    }
}
