package io.hamilton.streams.window;

import io.hamilton.streams.error.ConfigurationException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.Set;

/**
 * How the messages of each key are cut into windows. Immutable: each {@code with…} method returns a copy.
 *
 * <p>A window of time closes when event time has passed its end by the grace. A message is late if a window that it
 * belongs to has closed. Ends are exclusive, except that a sliding window includes both of its ends.
 */
public record Window(Shape shape, Duration grace, Closing closing, Optional<Duration> quiet, Optional<String> name) {

    /** Whose time closes a window. */
    public enum Closing {
        /** The partition's, so any key's message can close it. This is the default. */
        BY_PARTITION,
        /** Its own key's, for keys whose clocks run apart. A key that falls silent keeps its last window open. */
        BY_KEY
    }

    /** Where windows start and end. Lengths of time are in milliseconds. */
    public sealed interface Shape {}

    /** See {@link #hopping}. */
    public record Hopping(long size, long step) implements Shape {}

    /** See {@link #calendar}. */
    public record Calendar(ChronoUnit unit, ZoneId zone) implements Shape {}

    /** See {@link #sliding}. */
    public record Sliding(long size) implements Shape {}

    /** See {@link #session}. */
    public record Session(long gap) implements Shape {}

    /** See {@link #hoppingCount}. */
    public record Counted(int size, int step) implements Shape {}

    public Window {
        if (grace.isNegative()) {
            throw new ConfigurationException("A grace cannot be negative: " + grace);
        } else if (shape instanceof Counted && (!grace.isZero() || closing == Closing.BY_KEY || quiet.isPresent())) {
            throw new ConfigurationException(
                    "A window by count closes when it is full, so it takes no grace or rule for closing");
        }
    }

    /** Windows of one size, back to back, counted from 1970 in UTC. */
    public static Window tumbling(Duration size) {
        return hopping(size, size);
    }

    /** Windows of one size that start every {@code step}, so a message is in several. */
    public static Window hopping(Duration size, Duration step) {
        checkStep(millis(size), millis(step));
        return of(new Hopping(millis(size), millis(step)));
    }

    /** The days, weeks from Monday, months or years of a time zone, however long daylight saving makes them. */
    public static Window calendar(ChronoUnit unit, ZoneId zone) {
        if (!Set.of(ChronoUnit.DAYS, ChronoUnit.WEEKS, ChronoUnit.MONTHS, ChronoUnit.YEARS)
                .contains(unit)) {
            throw new ConfigurationException(
                    "A calendar window is of DAYS, WEEKS, MONTHS or YEARS; for " + unit + ", use tumbling");
        }
        return of(new Calendar(unit, zone));
    }

    /** One window for each timestamp that occurs, which ends at it and reaches back by the size. */
    public static Window sliding(Duration size) {
        return of(new Sliding(millis(size)));
    }

    /** Runs of messages less than {@code gap} apart. A session ends one gap after its last message. */
    public static Window session(Duration gap) {
        return of(new Session(millis(gap)));
    }

    /** Every so many messages, in order of arrival. */
    public static Window tumblingCount(int size) {
        return hoppingCount(size, size);
    }

    /** Windows of so many messages, of which one starts every {@code step} messages. */
    public static Window hoppingCount(int size, int step) {
        checkStep(size, step);
        return of(new Counted(size, step));
    }

    /** The last so many messages, at each message. */
    public static Window slidingCount(int size) {
        return hoppingCount(size, 1);
    }

    /** Keeps windows open for this long past their ends, for messages that come out of order. The default is zero. */
    public Window withGrace(Duration wait) {
        return new Window(shape, wait, closing, quiet, name);
    }

    public Window withClosing(Closing whose) {
        return new Window(shape, grace, whose, quiet, name);
    }

    /** Also closes every window once the input is read to its end and has been silent for this long, and for the idle timeout. */
    public Window withClosingWhenQuiet(Duration silence) {
        return new Window(shape, grace, closing, Optional.of(silence), name);
    }

    /** Names the window's state. The default comes from the stream and the shape, so only two alike need names. */
    public Window withName(String stateName) {
        return new Window(shape, grace, closing, quiet, Optional.of(stateName));
    }

    private static Window of(Shape shape) {
        return new Window(shape, Duration.ZERO, Closing.BY_PARTITION, Optional.empty(), Optional.empty());
    }

    private static long millis(Duration length) {
        if (length.toMillis() < 1) {
            throw new ConfigurationException("A window needs a length of at least a millisecond, not " + length);
        }
        return length.toMillis();
    }

    private static void checkStep(long size, long step) {
        if (step < 1 || step > size) {
            throw new ConfigurationException(
                    "A window's step must be from 1 to its size, or some messages would be in no window");
        }
    }
}
