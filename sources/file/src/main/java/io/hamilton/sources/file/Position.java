package io.hamilton.sources.file;

import io.hamilton.formats.Completeness;
import org.jspecify.annotations.Nullable;

/**
 * How far a file has been read.
 *
 * @param count how many values were sent or rejected
 * @param hash a 64-bit FNV-1a hash of them, which shows a later edit
 * @param hashBeforeLast the hash without the last value, if that may not have been complete
 * @param revision the file's {@linkplain OriginFile#revision revision}, once a {@link FileSource} has read to its end
 */
record Position(
        int version,
        long count,
        long hash,
        @Nullable Long hashBeforeLast,
        @Nullable String revision) {
    static final int VERSION = 1;
    static final Position START = new Position(VERSION, 0, 0xcbf29ce484222325L, null, null);

    private static final long FNV_PRIME = 0x100000001b3L;

    Position after(byte[] value, Completeness completeness) {
        long next = hash;
        for (byte b : value) {
            next = (next ^ (b & 0xff)) * FNV_PRIME;
        }
        return new Position(VERSION, count + 1, next, completeness == Completeness.WHOLE ? null : hash, null);
    }

    Position atEndOf(String fileRevision) {
        return new Position(VERSION, count, hash, hashBeforeLast, fileRevision);
    }
}
