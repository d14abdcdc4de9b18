package io.hamilton.streams.internal.task;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a task notes beside its committed offsets, so that any instance can tell when the whole group has drained.
 *
 * @param generation the generation of the group in which it was written; an older mark may be from an earlier run
 */
public record Mark(int generation, Status status) {
    private static final Pattern TEXT = Pattern.compile("hamilton/1 (-?\\d{1,9}) (BUSY|QUIET|ENDED)");

    /** What the task has left to do besides reading on. */
    public enum Status {
        /** A finite source is still running, or timers or long work are due. */
        BUSY,
        QUIET,
        /** Its input was declared ended, and everything that was open has closed. */
        ENDED
    }

    public static Optional<Mark> parse(String metadata) {
        Matcher parts = TEXT.matcher(metadata);
        return parts.matches()
                ? Optional.of(new Mark(Integer.parseInt(parts.group(1)), Status.valueOf(parts.group(2))))
                : Optional.empty();
    }

    public String toMetadata() {
        return "hamilton/1 " + generation + " " + status;
    }
}
