package io.hamilton.examples;

import io.hamilton.formats.Input;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Shows on standard error how much of a file has been read, once reading has taken a second. */
final class Progress extends FilterInputStream {
    private static final long INTERVAL_NANOS = Duration.ofSeconds(1).toNanos();

    private final long size;
    private long done;
    private long shownAt = System.nanoTime();
    private boolean shown;

    private Progress(InputStream stream, long size) {
        super(stream);
        this.size = size;
    }

    /** The file as an input, with progress if {@code examples/run} found standard error to be a terminal. */
    static Input of(Path file) {
        Input plain = Input.of(file);
        if (!Boolean.getBoolean("hamilton.progress") || !Files.isRegularFile(file)) {
            return plain;
        }
        return new Input() {
            @Override
            public String name() {
                return plain.name();
            }

            @Override
            public InputStream open() throws IOException {
                long size = Files.size(file);
                return new Progress(plain.open(), size);
            }
        };
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        int count = super.read(target, offset, length);
        done += Math.max(0, count);
        if (System.nanoTime() - shownAt > INTERVAL_NANOS) {
            System.err.print("Read " + done / 1_000_000 + " of " + size / 1_000_000 + " MB\r");
            shownAt = System.nanoTime();
            shown = true;
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        if (shown) {
            System.err.print("\033[K");
        }
        super.close();
    }
}
