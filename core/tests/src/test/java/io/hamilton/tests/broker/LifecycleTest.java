package io.hamilton.tests.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.Application;
import io.hamilton.streams.ApplicationBuilder;
import io.hamilton.streams.RunningApplication;
import io.hamilton.streams.config.Guarantee;
import io.hamilton.streams.config.StartPosition;
import io.hamilton.streams.config.StopAfter;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.BadRecordException;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.sink.SinkBackpressureException;
import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.window.Aggregators;
import io.hamilton.streams.window.Window;
import io.hamilton.streams.window.WindowResult;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LifecycleTest extends BrokerTestBase {

    @ParameterizedTest
    @EnumSource(Guarantee.class)
    void stateGoesOnAfterARestartAndInAnEmptyFolder(Guarantee guarantee) {
        for (String machine : List.of("first", "first", "second", "first")) {
            send(in.withPartitions(2), "word", keys(10, 5));
            counter(on(machine).guarantee(guarantee)).runUntilDrained();
        }
        assertCounted(10, 20);
    }

    @ParameterizedTest
    @EnumSource(Guarantee.class)
    void aSinkThatRefusesThreeTimesLeavesTheCountsAsTheyWouldBe(Guarantee guarantee) {
        AtomicInteger refusals = new AtomicInteger();
        Map<String, Long> sunk = new HashMap<>();
        Sink<String, Long> sink = Sink.ofBatches(batch -> {
            if (refusals.incrementAndGet() <= 3) {
                throw new SinkBackpressureException(Duration.ofMillis(50));
            }
            batch.forEach(record -> sunk.put(record.key(), record.value()));
        });
        for (int run = 1; run <= 2; run++) {
            refusals.set(0);
            send(in, "word", keys(10, 20));
            counter(on("machine-" + run).guarantee(guarantee), frame -> frame.sink(sink))
                    .runUntilDrained();
            assertThat(refusals).hasValueGreaterThan(3);
            assertThat(sunk.values()).hasSize(10).containsOnly(20L * run);
            assertCounted(10, 20 * run);
        }
    }

    @Test
    void drainingWaitsForSourcesAndEveryRepartitionAndThenPurgesThem() throws Exception {
        List<Row> rows = IntStream.range(0, 5000)
                .mapToObj(i -> Row.of("a", i % 50, "b", i % 5))
                .toList();
        Application app = closing(on("machine").startFrom(StartPosition.LATEST).build());
        app.dataframe(Source.of("rows", rows))
                .setTimestamp(
                        (row, context) -> Instant.parse("2013-01-01T00:00:00Z").toEpochMilli())
                .groupBy("a")
                .groupBy("second", row -> row.getString("b"))
                .applyStateful((row, state) -> count("word", state))
                .toTopic(counts);
        app.runUntilDrained();

        assertCounted(5, 1000);
        for (String own : List.of("source__" + group + "--rows", "repartition__" + group + "--second")) {
            var resource = new org.apache.kafka.common.config.ConfigResource(
                    org.apache.kafka.common.config.ConfigResource.Type.TOPIC, own);
            assertThat(admin.describeConfigs(List.of(resource))
                            .all()
                            .get()
                            .get(resource)
                            .get("retention.ms")
                            .value())
                    .isEqualTo("-1");
            assertThat(offset(own, OffsetSpec.earliest()))
                    .isGreaterThan(5000)
                    .isEqualTo(offset(own, OffsetSpec.latest()));
        }
    }

    @Test
    void aRunCanStopAfterACountOrAQuietTime() {
        send(in, "word", keys(1, 100));
        Application app = closing(on("machine").build());
        app.dataframe(in)
                .groupBy("again", word -> "key")
                .applyStateful(BrokerTestBase::count)
                .toTopic(counts);
        app.run(StopAfter.records(30));
        assertCounted(1, 30);
        app.run(StopAfter.records(1000).orQuiet(Duration.ofMillis(500)));
        assertCounted(1, 100);
    }

    @Test
    void theShortestQuietTimeStillFinishesWhatFollowsFromTheInput() {
        send(in, "word", keys(1, 100));
        Application app = closing(on("machine").build());
        app.dataframe(in)
                .groupBy("once", word -> "key")
                .groupBy("twice", word -> "key")
                .applyStateful(BrokerTestBase::count)
                .toTopic(counts);
        app.run(StopAfter.quiet(Duration.ZERO));
        assertCounted(1, 100);
    }

    @Test
    void aQuietTimeDoesNotWaitForASourceToEnd() {
        Application app = closing(on("machine").build());
        app.dataframe(Source.of(in, context -> context.sleep(Duration.ofDays(1))))
                .groupBy("again", word -> "key")
                .applyStateful(BrokerTestBase::count)
                .toTopic(counts);
        assertThat(CompletableFuture.runAsync(() -> app.run(StopAfter.quiet(Duration.ofMillis(100)))))
                .succeedsWithin(Duration.ofMinutes(1));
    }

    @Test
    void aLullInTheInputBringsACheckpointLongBeforeTheInterval() {
        counter(on("machine").checkpointInterval(Duration.ofMinutes(10))).start();
        send("a");
        await().untilAsserted(() -> assertCounted(1, 1));
    }

    @Test
    void latestSkipsWhatWasThereButNeverAChangelog() {
        send("key-0", "key-0");
        counter(on("first").startFrom(StartPosition.LATEST)).runUntilDrained();
        for (String machine : List.of("first", "second")) {
            send("key-0");
            counter(on(machine).startFrom(StartPosition.LATEST)).runUntilDrained();
        }
        assertCounted(1, 2);
    }

    @Test
    void aBadRecordStopsTheRunAndTheNextOneMeetsItAgain() {
        send("a", "a", "a");
        for (int run = 0; run < 2; run++) {
            Application app = counter(
                    on("machine"),
                    frame -> frame.update(count -> {
                        if (count == 3) {
                            throw new IOException("three");
                        }
                    }));
            assertThatThrownBy(app::runUntilDrained)
                    .isInstanceOf(BadRecordException.class)
                    .hasMessageContaining("offset 2");
        }
        counter(on("machine")).runUntilDrained();
        assertCounted(1, 3);
    }

    @Test
    void topicsAreCreatedAsDeclaredUnlessThatIsTurnedOff() throws Exception {
        Application strict = counter(on("machine").createTopics(false));
        assertThatThrownBy(strict::start).hasMessageContainingAll(in.name(), changelog, "cleanup.policy=compact");

        Application app = closing(on("machine").build());
        app.dataframe(in.withPartitions(3));
        app.runUntilDrained();
        assertThat(admin.describeTopics(List.of(in.name()))
                        .allTopicNames()
                        .get()
                        .get(in.name())
                        .partitions())
                .hasSize(3);
    }

    @Test
    void clearStateEmptiesTheFolderButNotUnderARunningApplication() {
        send("a");
        Application app = counter(on("machine"));
        try (RunningApplication running = app.start()) {
            await().until(running::isReady);
            assertThatThrownBy(counter(on("machine"))::clearState).hasMessageContaining("an application is using it");
        }
        app.clearState();
        assertThat(storeFolder("machine", 0)).doesNotExist();
        send("a");
        app.runUntilDrained();
        assertCounted(1, 2);
    }

    @Test
    void thePlainConsumerReadsFromTheStart() {
        send("a", "b");
        List<String> keys = new ArrayList<>();
        var consumer = closing(closing(on("machine").build()).consumer(in));
        await().until(() -> {
            consumer.poll(Duration.ofMillis(50)).forEach(record -> keys.add(record.key()));
            return keys.size() >= 2;
        });
        assertThat(keys).containsExactly("a", "b");
    }

    @Test
    void aSourceWithoutStateIsFlushedWhileItBlocksAndIsWokenByStop() {
        CountDownLatch stopped = new CountDownLatch(1);
        Application app = closing(on("machine").build());
        app.dataframe(new Source<>(in) {
                    @Override
                    public void run(SourceContext<String, String> context) throws InterruptedException {
                        context.produce("a", "word");
                        stopped.await();
                    }

                    @Override
                    public void stop() {
                        stopped.countDown();
                    }
                })
                .applyStateful(BrokerTestBase::count)
                .toTopic(counts);
        RunningApplication running = app.start();
        await().untilAsserted(() -> assertCounted(1, 1));
        running.stop();
        assertThat(running.whenEnded()).succeedsWithin(Duration.ofSeconds(8));
    }

    @Test
    void aSourceThatIsStoppedWhileItOpensIsClosedAndNeverRun() {
        List<String> calls = new CopyOnWriteArrayList<>();
        Application app = closing(on("machine").build());
        app.dataframe(new Source<>(in) {
                    @Override
                    public void open() {
                        calls.add("open");
                        await().until(() -> calls.contains("stop"));
                    }

                    @Override
                    public void run(SourceContext<String, String> context) {
                        calls.add("run");
                    }

                    @Override
                    public void stop() {
                        calls.add("stop");
                    }

                    @Override
                    public void close() {
                        calls.add("close");
                    }
                })
                .print();
        try (RunningApplication running = app.start()) {
            await().until(() -> calls.contains("open"));
        }
        assertThat(calls).containsExactly("open", "stop", "close");
    }

    @Test
    void inputThatCameWhileTheThreadWasHeldUpIsABacklogAndNotQuiet() {
        send(in, "slow", List.of("a"));
        Application app = closing(on("a").idleTimeout(Duration.ofMillis(700)).build());
        app.dataframe(in)
                .update(word -> {
                    if (word.equals("slow")) {
                        // The fetch that is under way comes back empty meanwhile.
                        Thread.sleep(800);
                        send("a");
                    }
                })
                .window(Window.session(Duration.ofDays(1)).withClosingWhenQuiet(Duration.ZERO), Aggregators.count())
                .whenFinal()
                .apply(WindowResult::value)
                .toTopic(counts);
        closing(app.start());

        await().until(() -> !output().isEmpty());
        assertThat(output()).containsEntry("a", List.of(2L));
    }

    @Test
    void aJaasLineOfTheConsumersOrProducersAloneKeepsItsPasswordToItself() {
        Map<String, String> broken = Map.of(
                "security.protocol", "SASL_PLAINTEXT",
                "sasl.mechanism", "PLAIN",
                "sasl.jaas.config", "org.apache.kafka.common.security.plain.PlainLoginModule required hunter2;");
        ApplicationBuilder reading = on("a");
        ApplicationBuilder writing = on("b").outageTimeout(Duration.ofSeconds(5));
        broken.forEach(reading::consumerProperty);
        broken.forEach(writing::producerProperty);
        Application reader = counter(reading);
        Application writer = counter(writing);

        for (Runnable use :
                List.<Runnable>of(reader::run, () -> reader.consumer(in), writer::run, () -> writer.producer(in))) {
            assertThatThrownBy(use::run)
                    .hasMessageNotContaining("hunter2")
                    .hasMessageContaining("Cannot make a Kafka client")
                    .hasNoCause();
        }
    }
}
