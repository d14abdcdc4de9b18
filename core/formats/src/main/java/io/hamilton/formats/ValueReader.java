package io.hamilton.formats;

import io.hamilton.streams.data.Row;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A cursor over the values of one file, for use by one thread. It holds one value at a time. */
public interface ValueReader extends Closeable {
    /**
     * Moves to the next value, or returns false at the end.
     *
     * @throws MalformedValueException if this value is bad; the next call goes on after it
     * @throws IOException of any other kind if the rest of the file cannot be read
     */
    boolean next() throws IOException;

    /** The current value, of the types that {@link Row} documents. */
    @Nullable
    Object value();

    /** The line on which the current value starts, from 1. A format without lines counts values. */
    long line();

    /** Whether the current value, or the one for which {@link #next} has just thrown, was written to its end. */
    default Completeness completeness() {
        return Completeness.WHOLE;
    }
}
