package io.hamilton.examples.bench;

import java.util.Locale;

/** What is measured. Each engine writes it as its own users would. */
public enum Job {
    /** Keep the half of the readings that are humid, convert them, and produce them. */
    MAP,
    /** Count, sum and maximum by key, produced on each new maximum. */
    STATE,
    /** Count, sum and maximum by key and minute, produced when the minute is over. */
    WINDOW,
    /** The time until an instance with an empty folder has the state of {@link #STATE} back. */
    RESTORE,
    /** The delay of {@link #MAP} at a steady rate, with each engine's defaults, and then its CPU use when idle. */
    LATENCY,
    /** Records from three sources, with relationships, merged by an exact key. */
    MERGE,
    /** Misspelt records merged by similarity. */
    SIMILARITY;

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean merges() {
        return this == MERGE || this == SIMILARITY;
    }

    boolean runsOn(Engine engine) {
        return switch (this) {
            case MAP, STATE -> true;
            case WINDOW -> engine != Engine.LOOP;
            case RESTORE, LATENCY -> engine == Engine.HAMILTON || engine == Engine.KAFKA_STREAMS;
            case MERGE, SIMILARITY -> engine == Engine.HAMILTON;
        };
    }
}
