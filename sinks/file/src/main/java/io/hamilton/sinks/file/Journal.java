package io.hamilton.sinks.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.JsonException;
import java.io.IOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * The latest writes of one partition, oldest first. Each is entered before it is made, so whether it took place shows
 * only in the file itself.
 */
record Journal(int version, List<Write> writes) {
    /** Journals are kept apart from the topics' folders, where other tools would take them for data. */
    static final String FOLDER = ".hamilton";

    private static final int VERSION = 1;

    /** Bytes that are put into a file from {@code start} on. They bring its partition up to {@code lastOffset}. */
    record Write(String file, long start, int length, String sha256, long lastOffset) {
        static Write of(String file, long start, byte[] content, long lastOffset) {
            return new Write(file, start, content.length, hashOf(content), lastOffset);
        }

        boolean isAppend() {
            return start > 0;
        }

        long end() {
            return start + length;
        }

        boolean wrote(byte[] content) {
            return sha256.equals(hashOf(content));
        }
    }

    static List<Write> load(Destination destination, String path) throws IOException {
        Optional<byte[]> stored = destination.read(path);
        if (stored.isEmpty()) {
            return List.of();
        }
        String cannot = "Cannot read " + path + " in " + destination.name();
        try {
            Journal journal = Json.parse(new String(stored.get(), UTF_8), Journal.class);
            if (journal.version != VERSION) {
                throw new IOException(cannot + ": it has format version " + journal.version
                        + "; use the release of Hamilton Streams that wrote it");
            }
            return journal.writes;
        } catch (JsonException e) {
            throw new IOException(cannot + ": it is damaged; delete it, and the last batch may be written twice", e);
        }
    }

    static void save(Destination destination, String path, List<Write> writes) throws IOException {
        destination.replace(path, Json.toBytes(new Journal(VERSION, writes)));
    }

    private static String hashOf(byte[] content) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }
}
