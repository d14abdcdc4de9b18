package io.hamilton.streams.process;

/** The two kinds of time. */
public enum TimeDomain {
    /** The time that the messages themselves tell. It gives the same results on a replay. */
    EVENT_TIME,
    /** The clock on the wall. */
    CLOCK_TIME
}
