package io.hamilton.sinks.file;

import io.hamilton.formats.UnavailableException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** A local folder where a test can step in before a write, or break a chosen one. */
final class ScriptedDestination implements Destination {
    interface Step {
        void run(String path, byte[] content) throws IOException;
    }

    private final Destination folder;
    private Step beforeCreate = (path, content) -> {};
    private int momentsLeft = -1;

    ScriptedDestination(Path folder) {
        this.folder = Destination.of(folder);
    }

    void beforeCreate(Step step) {
        beforeCreate = step;
    }

    /** Fails once, after so many moments. There is one before each write, and one after it. */
    void failAfter(int moments) {
        momentsLeft = moments;
    }

    private void moment() throws UnavailableException {
        if (momentsLeft-- == 0) {
            throw new UnavailableException("the connection broke", null);
        }
    }

    @Override
    public boolean create(String path, byte[] content) throws IOException {
        beforeCreate.run(path, content);
        moment();
        boolean created = folder.create(path, content);
        moment();
        return created;
    }

    @Override
    public void replace(String path, byte[] content) throws IOException {
        moment();
        folder.replace(path, content);
        moment();
    }

    @Override
    public String name() {
        return folder.name();
    }

    @Override
    public void open() throws IOException {
        folder.open();
    }

    @Override
    public List<String> list(String path) throws IOException {
        return folder.list(path);
    }

    @Override
    public Optional<byte[]> read(String path) throws IOException {
        return folder.read(path);
    }
}
