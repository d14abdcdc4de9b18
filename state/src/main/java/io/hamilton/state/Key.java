package io.hamilton.state;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes that compare by content, unsigned. */
final class Key implements Comparable<Key> {
    final byte[] bytes;
    private final int hash;

    Key(byte[] bytes) {
        this.bytes = bytes;
        int mixed = 0;
        for (byte b : bytes) {
            // Arrays.hashCode multiplies by 31, under which keys that hold numbers collide in droves.
            mixed = (mixed + b) * 0x9E3779B1;
        }
        this.hash = mixed;
    }

    @Override
    public int compareTo(Key other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Key key && Arrays.equals(bytes, key.bytes);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
