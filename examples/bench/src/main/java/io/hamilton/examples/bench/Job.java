package io.hamilton.examples.bench;

import java.util.Locale;

/** What is computed. Each engine writes it as its own users would. */
public enum Job {
    /** Keep the half of the readings that are humid, convert them, and produce them. */
    MAP,
    /** Count, sum and maximum by key, produced on each new maximum. */
    STATE;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
