package io.hamilton.streams.internal.store;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** An exclusive lock against other threads and other processes. The system releases it if the process dies. */
public final class PathLock implements AutoCloseable {
    private final FileChannel guard;
    private final FileChannel lock;

    private PathLock(FileChannel guard, FileChannel lock) {
        this.guard = guard;
        this.lock = lock;
    }

    /**
     * Returns null if the lock is taken.
     *
     * <p>On POSIX, closing any channel of a file drops all the process's locks on it, so a failed attempt from another
     * thread would free the lock for other processes. Threads therefore compete for a guard file first, which only the
     * JVM's own table of locks protects, and only the winner opens the real one.
     */
    public static @Nullable PathLock tryAcquire(Path path) throws IOException {
        Files.createDirectories(requireNonNull(path.getParent()));
        FileChannel guard = tryLock(path.resolveSibling(path.getFileName() + ".guard"), true);
        if (guard == null) {
            return null;
        }
        FileChannel lock = null;
        try {
            lock = tryLock(path.resolveSibling(path.getFileName() + ".lock"), false);
            return lock == null ? null : new PathLock(guard, lock);
        } finally {
            if (lock == null) {
                guard.close();
            }
        }
    }

    private static @Nullable FileChannel tryLock(Path file, boolean shared) throws IOException {
        FileChannel channel =
                FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
        boolean locked = false;
        try {
            locked = channel.tryLock(0, Long.MAX_VALUE, shared) != null;
            return locked ? channel : null;
        } catch (OverlappingFileLockException e) {
            return null;
        } finally {
            if (!locked) {
                channel.close();
            }
        }
    }

    @Override
    public void close() {
        try (guard) {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
