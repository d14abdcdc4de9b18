package io.hamilton.formats;

import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** A format that can also be written. */
public interface WritableFormat extends Format {
    /** What the names of its files end in, such as {@code .jsonl.gz}. */
    String extension();

    /** Writes rows as one complete file. It changes no row, and leaves the stream open. */
    void write(List<Row> rows, OutputStream out) throws IOException;

    /** Whether two files, joined end to end, are a file with the rows of both. */
    default boolean supportsAppend() {
        return false;
    }
}
