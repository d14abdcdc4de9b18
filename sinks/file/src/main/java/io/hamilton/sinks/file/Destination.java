package io.hamilton.sinks.file;

import io.hamilton.formats.UnavailableException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A folder that a {@link FileSink} writes to, on disk or in a cloud. It serves one sink, whose calls never overlap. Paths
 * lie below the folder, with {@code /} between their parts.
 *
 * <p>A file must appear whole or not at all, and be durable when the call returns. Throwing {@link UnavailableException}
 * makes the sink ask for a pause.
 */
public interface Destination extends Closeable {
    /** A local folder, which is created if need be. */
    static Destination of(Path folder) {
        return new LocalDestination(folder);
    }

    /** The folder's path or URL, for messages. It must hold no secret. */
    String name();

    /** Connects. A wrong address or credential should fail here. */
    void open() throws IOException;

    /** Returns the names of the files in a folder, or none if there is no such folder. */
    List<String> list(String folder) throws IOException;

    /** Returns a file's content, if there is such a file. */
    Optional<byte[]> read(String path) throws IOException;

    /** Writes a new file. If there is one of that name, returns false and leaves it as it is. */
    boolean create(String path, byte[] content) throws IOException;

    /** Writes a file, in place of any of that name. */
    void replace(String path, byte[] content) throws IOException;

    /** Releases what {@link #open} took, also if that failed. */
    @Override
    default void close() throws IOException {}
}
