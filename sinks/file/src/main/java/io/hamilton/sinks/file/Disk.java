package io.hamilton.sinks.file;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes that survive a power cut. */
final class Disk {
    private Disk() {}

    static void write(FileChannel file, long position, byte[] content) throws IOException {
        file.position(position);
        for (ByteBuffer rest = ByteBuffer.wrap(content); rest.hasRemaining(); ) {
            file.write(rest);
        }
        file.force(true);
    }

    /** Creates a folder, given by its absolute path, and those above it. */
    static void createFolder(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            createFolder(parentOf(folder));
            Files.createDirectories(folder);
            syncFolder(parentOf(folder));
        }
    }

    /** A new name is on disk only once its folder is. */
    static void syncFolder(Path folder) throws IOException {
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (AccessDeniedException ignored) {
            // Windows cannot open a folder.
        }
    }

    static Path parentOf(Path path) {
        return requireNonNull(path.getParent());
    }
}
