package io.hamilton.state;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;

/**
 * Finds a hole in a store. If its manifest is cut short, RocksDB forgets a table without a word, and still replays the log
 * that came after it. So every write both adds one to a sum and states its own number, and a lost write shows in the sum.
 */
final class WriteTally {
    private static final byte[] SUM = "\377\377hamilton.writes.sum".getBytes(ISO_8859_1);
    private static final byte[] LAST = "\377\377hamilton.writes.last".getBytes(ISO_8859_1);

    private WriteTally() {}

    /** The number of the last write that the store holds, or -1 if it lacks an earlier one. */
    static long read(RocksDB db) throws RocksDBException {
        long last = decode(db.get(LAST));
        return decode(db.get(SUM)) == last ? last : -1;
    }

    static boolean owns(byte[] key) {
        return Arrays.equals(key, SUM) || Arrays.equals(key, LAST);
    }

    static void addTo(WriteBatch batch, long number) throws RocksDBException {
        batch.merge(SUM, encode(1));
        batch.put(LAST, encode(number));
    }

    /** The form that RocksDB's operator for sums takes. */
    private static byte[] encode(long number) {
        return ByteBuffer.allocate(Long.BYTES)
                .order(LITTLE_ENDIAN)
                .putLong(number)
                .array();
    }

    private static long decode(byte @Nullable [] bytes) {
        return bytes == null ? 0 : ByteBuffer.wrap(bytes).order(LITTLE_ENDIAN).getLong();
    }
}
