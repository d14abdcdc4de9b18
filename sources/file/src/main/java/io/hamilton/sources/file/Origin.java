package io.hamilton.sources.file;

import io.hamilton.formats.UnavailableException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * A folder of files that a {@link FileSource} reads, on disk or in a cloud. It serves one source, which calls it from one
 * thread at a time and may open it again after closing it. Throwing {@link UnavailableException} makes a running source
 * wait and try again.
 */
public interface Origin extends Closeable {
    /** A local folder, or a single file. Symbolic links are followed. */
    static Origin of(Path folder) {
        return new LocalOrigin(folder);
    }

    /** The folder's path or URL, for messages. It must hold no secret. */
    String name();

    /** Connects. A wrong address or credential should fail here. */
    void open() throws IOException;

    /** Returns every file in the folder and below it, in any order. */
    List<OriginFile> list() throws IOException;

    /** Releases what {@link #open} took, also if that failed. */
    @Override
    default void close() throws IOException {}
}
