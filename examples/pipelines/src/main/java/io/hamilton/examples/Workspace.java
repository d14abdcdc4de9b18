package io.hamilton.examples;

import io.hamilton.streams.error.HamiltonException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.UUID;

/** The folder that an example works in. A temporary one is removed at the end, also after Ctrl-C. */
public final class Workspace implements AutoCloseable {
    private final Path folder;
    private final boolean temporary;
    private final Deque<AutoCloseable> users = new ArrayDeque<>();

    private Workspace(Path folder, boolean temporary) {
        this.folder = folder;
        this.temporary = temporary;
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    public static Workspace temporary() throws IOException {
        return new Workspace(Files.createTempDirectory("hamilton-"), true);
    }

    static Workspace keptIn(Path folder) {
        try {
            return new Workspace(Files.createDirectories(folder), false);
        } catch (IOException e) {
            throw new HamiltonException("Cannot use " + folder + " as the data folder: " + e, e);
        }
    }

    public Path folder() {
        return folder;
    }

    /** Tells this folder's runs from others on the same broker. */
    String id() throws IOException {
        Path file = folder.resolve("id");
        if (!Files.exists(file) || Files.size(file) == 0) {
            Files.writeString(file, UUID.randomUUID().toString().substring(0, 8));
        }
        return Files.readString(file).strip();
    }

    /** Has something that uses the folder closed before the folder goes. */
    public synchronized <T extends AutoCloseable> T closeFirst(T user) {
        users.push(user);
        return user;
    }

    @Override
    public synchronized void close() {
        try {
            while (!users.isEmpty()) {
                users.pop().close();
            }
            if (temporary) {
                org.apache.kafka.common.utils.Utils.delete(folder.toFile());
            }
        } catch (Exception e) {
            throw new HamiltonException("Cannot clean up " + folder + ": " + e, e);
        }
    }
}
