package io.hamilton.streams.internal.time;

/** Arithmetic on timestamps that stops at the ends of time instead of wrapping round. */
public final class Times {

    private Times() {}

    /** The largest result is one short of {@code Long.MAX_VALUE}, which stands for the end of input. */
    public static long plus(long time, long millis) {
        return time >= Long.MAX_VALUE - millis ? Long.MAX_VALUE - 1 : time + millis;
    }

    public static long minus(long time, long millis) {
        return time < Long.MIN_VALUE + millis ? Long.MIN_VALUE : time - millis;
    }
}
