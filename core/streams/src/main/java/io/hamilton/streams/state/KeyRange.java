package io.hamilton.streams.state;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A range of keys to scan, and the direction. Immutable. */
public final class KeyRange {
    /** Sorts after the first byte of any part, and before the escape that continues one. */
    private static final byte AFTER_ANY_PART = (byte) 0xFE;

    private final byte[] from;
    private final byte[] to;
    private final boolean reversed;

    private KeyRange(byte[] from, byte[] to, boolean reversed) {
        this.from = from;
        this.to = to;
        this.reversed = reversed;
    }

    /** Every key. */
    public static KeyRange all() {
        return prefix();
    }

    /** The keys that start with the given parts, as {@link StoreKey#of} takes them. */
    public static KeyRange prefix(Object... parts) {
        byte[] prefix = StoreKey.of(parts).toBytes();
        return new KeyRange(prefix, extend(prefix, AFTER_ANY_PART), false);
    }

    /** The keys with {@code from <= key < to}. */
    public static KeyRange between(StoreKey from, StoreKey to) {
        return new KeyRange(from.toBytes(), to.toBytes(), false);
    }

    /** The same keys in the opposite order. */
    public KeyRange reversed() {
        return new KeyRange(from, to, !reversed);
    }

    /** What is left of this range once a scan has passed the given key. Null, for no key yet, leaves all of it. */
    public KeyRange after(@Nullable StoreKey cursor) {
        if (cursor == null) {
            return this;
        }
        byte[] edge = reversed ? cursor.toBytes() : extend(cursor.toBytes(), (byte) 0);
        if (reversed) {
            return Arrays.compareUnsigned(edge, to) < 0 ? new KeyRange(from, edge, true) : this;
        }
        return Arrays.compareUnsigned(edge, from) > 0 ? new KeyRange(edge, to, false) : this;
    }

    /** The inclusive lower bound, comparable to {@link StoreKey#toBytes}. */
    public byte[] lowerBound() {
        return from.clone();
    }

    /** The exclusive upper bound, comparable to {@link StoreKey#toBytes}. */
    public byte[] upperBound() {
        return to.clone();
    }

    public boolean isReversed() {
        return reversed;
    }

    private static byte[] extend(byte[] bytes, byte last) {
        byte[] longer = Arrays.copyOf(bytes, bytes.length + 1);
        longer[bytes.length] = last;
        return longer;
    }
}
