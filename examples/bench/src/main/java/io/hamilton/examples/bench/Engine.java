package io.hamilton.examples.bench;

import java.util.Locale;
import java.util.function.Supplier;

/** Who computes. */
public enum Engine {
    HAMILTON(() -> new HamiltonRunner(false)),
    /** This library with the same Jackson serde as the peers, in place of its own quicker reading of records. */
    HAMILTON_JACKSON(() -> new HamiltonRunner(true)),
    /** This library again, with rows and column expressions in place of records and lambdas. */
    HAMILTON_ROWS(HamiltonRowsRunner::new),
    KAFKA_STREAMS(KafkaStreamsRunner::new),
    /** A consumer, a hash map and a producer. Its state is not durable, so it shows what is possible at best. */
    LOOP(LoopRunner::new);

    @SuppressWarnings("ImmutableEnumChecker") // the suppliers hold no state
    private final Supplier<Runner> runner;

    Engine(Supplier<Runner> runner) {
        this.runner = runner;
    }

    Runner newRunner() {
        return runner.get();
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
