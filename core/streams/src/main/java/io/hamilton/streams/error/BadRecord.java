package io.hamilton.streams.error;

import io.hamilton.streams.data.MessageHeaders;
import org.jspecify.annotations.Nullable;

/**
 * A record that could not be read, processed or written.
 *
 * @param offset -1 where there is none: for input that a source rejected, and for the work of a timer
 * @param key the key as Kafka holds it; for a record that a sink rejected, as it reached the sink
 * @param value the value, likewise
 * @param step the step that failed and the line of code that added it, such as {@code apply at Main.java:17}
 */
@SuppressWarnings("ArrayRecordComponent") // the original bytes are the point
public record BadRecord(
        Stage stage,
        String topic,
        int partition,
        long offset,
        byte @Nullable [] key,
        byte @Nullable [] value,
        MessageHeaders headers,
        String step,
        Throwable cause) {

    /** How far a record got. */
    public enum Stage {
        /** A source could not make a record of its input. */
        SOURCE,
        /** Its key, value or timestamp could not be read from Kafka's bytes. */
        READ,
        /** A step threw. The record left no change of state and no output. */
        PROCESS,
        /** A sink will never be able to write it. Its changes of state stand. */
        SINK
    }

    /** Says where the record is, which step failed and why. */
    @Override
    public String toString() {
        String verb = switch (stage) {
            case SOURCE, READ -> "read";
            case PROCESS -> "process";
            case SINK -> "write";
        };
        String where = stage == Stage.SOURCE
                ? "the input of " + step
                : (offset < 0 ? "scheduled work" : "the record at offset " + offset) + " of topic '" + topic
                        + "', partition " + partition + ", in " + step;
        return "Cannot " + verb + " " + where + ": " + reason();
    }

    /** The cause in one line. */
    public String reason() {
        boolean speaksForItself = cause.getClass().getName().startsWith("io.hamilton.") && cause.getMessage() != null;
        String reason = speaksForItself ? String.valueOf(cause.getMessage()) : cause.toString();
        return stage == Stage.PROCESS && offset >= 0 && value == null && cause instanceof NullPointerException
                ? reason + ". The record is a tombstone, whose value is null; dropTombstones() leaves those out"
                : reason;
    }
}
