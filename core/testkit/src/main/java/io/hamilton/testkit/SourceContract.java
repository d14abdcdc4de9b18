package io.hamilton.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.streams.Application;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.StatefulSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What every source must do. Extend it in a JUnit test, and give each test an empty origin. A {@link StatefulSource}
 * must give each record exactly once; any other at least once.
 */
public abstract class SourceContract<V> {
    private static final int RECORDS = 40;

    protected SourceContract() {}

    /** Puts records into the origin. Each row has a whole number {@code id} and a text {@code text}. */
    protected abstract void provide(List<Row> rows) throws Exception;

    /** Returns a new source, not yet opened, that reads this test's origin from its start. */
    protected abstract Source<?, V> newSource() throws Exception;

    /** Finds the row in what the source produced. */
    protected Row rowOf(V value) {
        return Json.convert(value, Row.class);
    }

    @Test
    protected void everyRecordArrivesAsItWas() throws Exception {
        assertArrives(List.of());
    }

    @Test
    protected void itGoesOnAfterAStop() throws Exception {
        assertArrives(List.of(Interruption.stopAfter(1), Interruption.stopAfter(RECORDS / 2)));
    }

    @Test
    protected void itGoesOnAfterACrashBetweenFlushes() throws Exception {
        assertArrives(List.of(Interruption.crashAfter(1), Interruption.crashAfter(8), Interruption.crashAfter(9)));
    }

    @Test
    protected void whatKafkaDidNotCommitIsReadAgain() throws Exception {
        assertArrives(List.of(Interruption.failedFlush(), Interruption.failedFlush()));
    }

    @Test
    protected void itStopsPromptlyWhenToldTo() throws Exception {
        provide(rows());
        List<V> values = new ArrayList<>();
        Interruption never = Interruption.stopAfter(Integer.MAX_VALUE);
        Source<?, V> source = newSource();
        try (TestDriver driver = TestDriver.of(pipeline(never.around(source), values))) {
            CompletableFuture<Void> run = CompletableFuture.runAsync(driver::runSources);
            assertThat(never.firstRecord()).succeedsWithin(Duration.ofSeconds(60));
            never.stop();
            source.stop();
            assertThat(run).succeedsWithin(source.shutdownTimeout());
        }
    }

    private void assertArrives(List<Interruption> interruptions) throws Exception {
        provide(rows());
        List<V> values = new ArrayList<>();
        try (TestDriver driver = TestDriver.of(pipeline(newSource(), values))) {
            for (Interruption interruption : interruptions) {
                run(driver, interruption, values);
            }
            for (int round = 0; round < 10 && ids(values).distinct().count() < RECORDS; round++) {
                run(
                        driver,
                        Interruption.stopAfter(
                                RECORDS - (int) ids(values).distinct().count()),
                        values);
            }
            boolean exact = newSource() instanceof StatefulSource;
            if (exact) {
                run(driver, Interruption.stopWithin(Duration.ofMillis(500)), values);
            }
            assertThat((exact ? ids(values) : ids(values).distinct()).sorted())
                    .isEqualTo(LongStream.range(0, RECORDS).boxed().toList());
        }
        assertThat(values)
                .map(this::rowOf)
                .allSatisfy(row -> assertThat(row.getString("text")).isEqualTo(text(row.getLong("id"))));
    }

    /** Each run is on a new machine: a new source, and state from the changelog. */
    private void run(TestDriver driver, Interruption interruption, List<V> values) throws Exception {
        driver.restart(pipeline(interruption.around(newSource()), values));
        driver.restartWithEmptyState();
        try {
            driver.runSources();
        } catch (HamiltonException e) {
            if (!interruption.hasStruck()) {
                throw e;
            }
            driver.process();
        }
    }

    private Application pipeline(Source<?, V> source, List<V> values) {
        Application app = Application.builder().consumerGroup("contract").build();
        app.dataframe(source).sink(Sink.into(values));
        return app;
    }

    private Stream<Long> ids(List<V> values) {
        return values.stream().map(value -> rowOf(value).getLong("id"));
    }

    private static List<Row> rows() {
        return LongStream.range(0, RECORDS)
                .mapToObj(id -> Row.of("id", id, "text", text(id)))
                .toList();
    }

    private static String text(long id) {
        return "\"" + id + "\", é 中 😀";
    }
}
