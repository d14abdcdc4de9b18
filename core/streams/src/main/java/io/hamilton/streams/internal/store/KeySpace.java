package io.hamilton.streams.internal.store;

import io.hamilton.streams.state.StoreKey;
import java.util.Arrays;

/** What a stored key holds, told by its first byte. The bytes are part of the stored format. */
public enum KeySpace {
    /** The store's {@link Position}. It is local, and never in the changelog. */
    POSITION(0),
    /** A message key as a part of a {@link StoreKey}, then the name of a {@link State} value as another. */
    STATE(1),
    /** The name of an ordered {@link Store}, then the parts of its key. */
    STORES(2),
    /** A timer's domain, its time and the parts of its id. */
    TIMERS(3),
    /** The event time that a processor has reached. */
    EVENT_TIME(4);

    private final byte tag;

    KeySpace(int tag) {
        this.tag = (byte) tag;
    }

    public byte[] key(Object... parts) {
        return concat(new byte[] {tag}, StoreKey.of(parts).toBytes());
    }

    static byte[] concat(byte[] head, byte[] tail) {
        byte[] joined = Arrays.copyOf(head, head.length + tail.length);
        System.arraycopy(tail, 0, joined, head.length, tail.length);
        return joined;
    }
}
