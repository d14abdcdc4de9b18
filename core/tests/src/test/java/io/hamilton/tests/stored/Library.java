package io.hamilton.tests.stored;

import io.hamilton.merge.Merge;
import io.hamilton.merge.model.Decision;
import io.hamilton.merge.model.Entity;
import io.hamilton.merge.model.RecordId;
import io.hamilton.merge.model.Relationship;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.merge.rules.Measure;
import io.hamilton.merge.rules.MergeRules;
import io.hamilton.merge.rules.Similarity;
import io.hamilton.streams.Application;
import io.hamilton.streams.StreamingDataFrame;
import io.hamilton.streams.config.Guarantee;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.join.AsOfJoin;
import io.hamilton.streams.join.IntervalJoin;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.state.Expiry;
import io.hamilton.streams.topic.Topic;
import io.hamilton.streams.window.Aggregators;
import io.hamilton.streams.window.Window;
import java.time.Duration;
import java.util.List;

/**
 * A made-up lending library that uses every kind of state. The archives were written by it, so add to it under new names,
 * and change nothing.
 */
final class Library {
    static final String GROUP = "library";
    static final Topic<String, String> RESULTS = Topic.of("results", String.class);
    static final Topic<String, Entity> ENTITIES = Topic.of("entities", Entity.class);

    private static final Duration SECOND = Duration.ofSeconds(1);
    private static final List<String> TITLES =
            List.of("Mosses and Ferns", "Tide Tables", "Knots for Climbers", "Bread at Home");

    record Loan(int number, String reader, long days) {
        SourceRecord asRecord() {
            int book = number % 11;
            if (number == 20) {
                return new Decision("books", new RecordId("shelf", "0"), new RecordId("shelf", "4"), false)
                        .toRecord("desk", "1");
            } else if (number % 13 == 12) {
                return SourceRecord.removal("shelf", "books", "" + book);
            } else if (number % 3 == 0) {
                return SourceRecord.of("desk", "loans", "" + number, Row.of("reader", reader))
                        .with("book", Relationship.toOne("books", Row.of("shelf", book % 2)));
            }
            return SourceRecord.of(
                    "shelf", "books", "" + book, Row.of("title", TITLES.get(book % 4) + " " + book, "shelf", book));
        }
    }

    private Library() {}

    /** Its source lends until it has made as many loans as {@code wanted} says. */
    static Application application(java.util.function.IntSupplier wanted) {
        // Without transactions' markers, a record's offset is its place in the archive.
        Application app = Application.builder()
                .consumerGroup(GROUP)
                .guarantee(Guarantee.AT_LEAST_ONCE)
                .build();
        StreamingDataFrame<String, Loan> loans = app.dataframe(StatefulSource.resuming(
                        Topic.of("loans", Loan.class), (context, state) -> {
                            for (int number = state.get("next", 0); number < wanted.getAsInt(); number++) {
                                context.produce(new Message<>(
                                        "desk",
                                        new Loan(number, "reader-" + number % 3, number % 7),
                                        100L * (100 + number)));
                                state.set("next", number + 1);
                            }
                        }))
                .groupBy("reader", Loan::reader);

        report("state", loans.applyStateful((loan, state) -> {
            state.set("days", state.get("days", 0L) + loan.days());
            if (loan.days() == 0) {
                state.set("barred", loan.number(), Expiry.afterEventTime(SECOND));
            }
            return state.get("days", 0L) + " " + state.get("barred", -1);
        }));
        report("distinct", loans.dropDuplicates(Loan::days, SECOND.multipliedBy(3)));
        for (Window window : List.of(
                Window.tumbling(SECOND),
                Window.hopping(SECOND, SECOND.dividedBy(2)),
                Window.sliding(SECOND),
                Window.session(SECOND),
                Window.tumblingCount(4))) {
            report(
                    "window",
                    loans.window(
                                    window,
                                    Aggregators.<Loan>all(
                                            Aggregators.sum(Loan::days).as("days"),
                                            Aggregators.collect(Integer.class, Loan::number)
                                                    .as("loans")))
                            .whenFinal());
        }
        StreamingDataFrame<String, Loan> brief = loans.filter(loan -> loan.days() < 2);
        report(
                "interval",
                loans.joinInterval(
                        brief, IntervalJoin.of(IntervalJoin.Kind.OUTER, SECOND, SECOND), (a, b) -> a + " " + b));
        report("as of", loans.joinAsOf(brief, AsOfJoin.left(), (a, b) -> a + " " + b));

        MergeRules rules = MergeRules.builder()
                .type(
                        "books",
                        type -> type.similar(Similarity.atLeast(0.6)
                                .compare("title", Measure.TRIGRAMS, 1)
                                .build()))
                .build();
        Merge.of("books", rules, loans.apply(Loan::asRecord)).entities().toTopic(ENTITIES);
        return app;
    }

    private static void report(String what, StreamingDataFrame<String, ?> results) {
        results.apply(result -> what + " " + Json.toText(result)).toTopic(RESULTS);
    }
}
