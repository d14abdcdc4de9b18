package io.hamilton.state;

import io.hamilton.state.ByteStore.Pair;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Lays changes out as RocksDB's write batch, so that they cross into native code in one call rather than one each. The
 * layout is that of RocksDB's log, which it keeps stable: a sequence number, a count, and the tagged changes.
 */
final class BatchEncoding {
    private static final byte DELETE = 0;
    private static final byte PUT = 1;

    private BatchEncoding() {}

    static byte[] of(List<Pair> changes) {
        int size = Long.BYTES + Integer.BYTES;
        for (Pair change : changes) {
            size = Math.addExact(size, 1 + sizeOf(change.key()) + sizeOf(change.value()));
        }
        ByteBuffer batch = ByteBuffer.allocate(size)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(0)
                .putInt(changes.size());
        for (Pair change : changes) {
            put(batch.put(change.value() == null ? DELETE : PUT), change.key());
            if (change.value() != null) {
                put(batch, change.value());
            }
        }
        return batch.array();
    }

    private static void put(ByteBuffer batch, byte[] bytes) {
        int length = bytes.length;
        for (; length >= 0x80; length >>>= 7) {
            batch.put((byte) (length | 0x80));
        }
        batch.put((byte) length).put(bytes);
    }

    private static int sizeOf(byte @Nullable [] bytes) {
        return bytes == null ? 0 : bytes.length + 1 + (31 - Integer.numberOfLeadingZeros(bytes.length | 1)) / 7;
    }
}
