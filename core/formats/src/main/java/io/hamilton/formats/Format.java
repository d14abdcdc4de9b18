package io.hamilton.formats;

import java.io.IOException;

/**
 * A way of storing values in a file. Formats are immutable and can be shared between threads. One that a sink can write
 * is a {@link WritableFormat}.
 */
public interface Format {
    /** Starts to read an input from its beginning. The caller closes the reader. */
    ValueReader read(Input input) throws IOException;

    /**
     * Whether files are tables. There a message's fields stand as columns beside {@code _key} and {@code _timestamp};
     * elsewhere they are nested under {@code _value}.
     */
    default boolean isColumnar() {
        return false;
    }
}
