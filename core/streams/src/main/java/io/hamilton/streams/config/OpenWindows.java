package io.hamilton.streams.config;

/** What {@code runUntilDrained} does with the windows, joins and event-time timers that are open when input ends. */
public enum OpenWindows {
    /** They stay open, and a later run goes on with them. */
    KEEP,
    /** They close and give their results. Records that arrive for them in a later run are late. */
    CLOSE
}
