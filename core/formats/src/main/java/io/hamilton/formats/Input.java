package io.hamilton.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** The bytes of a file, wherever it is kept. */
public interface Input {
    /** Fetches parts of a remote file. */
    @FunctionalInterface
    interface Ranges {
        /** Returns exactly these bytes, which lie within the file. */
        byte[] read(long start, int length) throws IOException;
    }

    /** What to call the file in messages. It must hold no secret. */
    String name();

    /** Opens a new stream at the first byte. */
    InputStream open() throws IOException;

    /** Opens the file for a format that jumps about in it. By default, it is copied to a temporary file first. */
    default SeekableByteChannel openChannel() throws IOException {
        SeekableByteChannel copy = Files.newByteChannel(
                Files.createTempFile("hamilton-", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try (InputStream stream = open()) {
            stream.transferTo(Channels.newOutputStream(copy));
            return copy.position(0);
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    /** A local file, or a pipe. */
    static Input of(Path file) {
        return new Input() {
            @Override
            public String name() {
                return file.toString();
            }

            @Override
            public InputStream open() throws IOException {
                return Files.newInputStream(readable());
            }

            @Override
            public SeekableByteChannel openChannel() throws IOException {
                return Files.isRegularFile(file) ? Files.newByteChannel(readable()) : Input.super.openChannel();
            }

            private Path readable() throws FormatException {
                if (!Files.exists(file)) {
                    throw new FormatException(name(), "there is no such file");
                }
                if (Files.isDirectory(file)) {
                    throw new FormatException(name(), "it is a folder; name a file");
                }
                if (!Files.isReadable(file)) {
                    throw new FormatException(name(), "permission is denied");
                }
                return file;
            }
        };
    }

    /** A remote file of a known size, fetched 4 MiB at a time. */
    static Input of(String name, long size, Ranges ranges) {
        return new Input() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public InputStream open() {
                return Channels.newInputStream(openChannel());
            }

            @Override
            public SeekableByteChannel openChannel() {
                return new RangeChannel(size, ranges);
            }
        };
    }
}
