package io.hamilton.formats;

import java.io.IOException;

/** A way of storing values in a file. Formats are immutable and can be shared between threads. */
public interface Format {
    /** Starts to read an input from its beginning. The caller closes the reader. */
    ValueReader read(Input input) throws IOException;
}
