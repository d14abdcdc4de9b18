package io.hamilton.tests.crash;

import io.hamilton.merge.Merge;
import io.hamilton.merge.model.Entity;
import io.hamilton.merge.model.Relationship;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.merge.rules.MergeRules;
import io.hamilton.streams.Application;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.join.IntervalJoin;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.state.State;
import io.hamilton.streams.topic.Topic;
import io.hamilton.streams.window.Aggregators;
import io.hamilton.streams.window.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/** The application that the crash test runs, and the payments that it reads, which follow from their numbers alone. */
public final class Bank {
    static final String GROUP = "bank";
    static final int ACCOUNTS = 20;
    static final Duration SESSION = Duration.ofSeconds(3);
    static final Topic<String, Balance> BALANCES = Topic.of("balances", Balance.class);
    static final Topic<String, String> WINDOWS = Topic.of("windows", String.class);
    static final Topic<String, String> PAIRS = Topic.of("pairs", String.class);
    static final Topic<String, Entity> ENTITIES = Topic.of("entities", Entity.class);
    static final long WINDOW_MILLIS = 3000;

    /** Each payment rewrites one of this many records of the merge. */
    static final int CARDS = 97;

    record Payment(int id, String account, long amount) {
        static Payment number(int id) {
            return new Payment(id, "account-" + id % ACCOUNTS, 1 + new SplittableRandom(id).nextInt(1000));
        }

        /** One account always writes the same record, so its versions stay in order. Its holder, and so its entity, changes. */
        SourceRecord card() {
            return SourceRecord.of(account, "cards", "" + id % CARDS, Row.of("holder", amount))
                    .with("next", Relationship.toOne("cards", Row.of("holder", amount + 1)));
        }

        long time() {
            return 10L * id;
        }
    }

    record Balance(int lastId, int count, long total) {
        static final Balance NONE = new Balance(-1, 0, 0);

        Balance plus(Payment payment) {
            return new Balance(payment.id(), count + 1, total + payment.amount());
        }
    }

    private Bank() {}

    /** The arguments are the broker, the folder that stands for the outside world, and the state folder. */
    public static void main(String[] arguments) {
        try (Application app = application(arguments[0], Path.of(arguments[1]), Path.of(arguments[2]))) {
            app.run();
        }
    }

    static Application application(String broker, Path world, Path stateDir) {
        Application app = Application.builder()
                .consumerGroup(GROUP)
                .brokerAddress(broker)
                .stateDir(stateDir)
                .defaultPartitions(3)
                .idleTimeout(Duration.ofHours(1))
                .consumerProperty("session.timeout.ms", (int) SESSION.toMillis())
                .producerProperty("transaction.timeout.ms", 2 * (int) SESSION.toMillis())
                .build();
        var payments = app.dataframe(StatefulSource.resuming(
                        Topic.of("payments", Payment.class), (context, state) -> produce(context, state, world)))
                .groupBy("account", Payment::account);
        payments.applyStateful((payment, state) -> {
                    Balance balance = state.get("balance", Balance.NONE).plus(payment);
                    state.set("balance", balance);
                    return balance;
                })
                .toTopic(BALANCES)
                .sink(Sink.ofBatches(batch -> append(batch.values(), world)));
        payments.window(Window.tumbling(Duration.ofMillis(WINDOW_MILLIS)), Aggregators.sum(Payment::amount))
                .whenFinal()
                .apply(window -> window.start() + "=" + window.value().longValue())
                .toTopic(WINDOWS);
        // Each payment is paired with itself and with its account's one before.
        payments.joinInterval(
                        payments,
                        IntervalJoin.of(
                                IntervalJoin.Kind.OUTER,
                                Duration.ofMillis(Payment.number(ACCOUNTS).time()),
                                Duration.ZERO),
                        (a, b) -> a.id() + "+" + b.id())
                .toTopic(PAIRS);
        MergeRules rules = MergeRules.builder()
                .type("cards", type -> type.identity("holder"))
                .build();
        Merge.of("cards", rules, payments.apply(Payment::card)).entities().toTopic(ENTITIES);
        return app;
    }

    private static void produce(SourceContext<String, Payment> context, State state, Path world) throws IOException {
        while (true) {
            boolean last = Files.exists(world.resolve("closed"));
            long available = Files.size(world.resolve("payments"));
            for (int id = state.get("next", 0); id < available; id++) {
                Payment payment = Payment.number(id);
                context.produce(
                        new Message<>(payment.account(), payment, payment.time()),
                        id % ACCOUNTS % context.partitionCount());
                state.set("next", id + 1);
                context.flushIfDue();
            }
            if (last || !context.sleep(Duration.ofMillis(20))) {
                return;
            }
        }
    }

    /** The line break comes first, so that a write which a kill cuts short spoils no later one. */
    private static void append(List<Balance> balances, Path world) throws IOException {
        String lines =
                balances.stream().map(balance -> "\n" + Json.toText(balance)).collect(Collectors.joining());
        Files.writeString(world.resolve("sink"), lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
}
