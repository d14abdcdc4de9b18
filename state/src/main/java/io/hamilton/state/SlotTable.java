package io.hamilton.state;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A hash table whose slots are their own nodes. Looking a key up is the hottest thing that state does, and a HashMap
 * would put two more cache misses in its way.
 */
final class SlotTable {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long MIXER = 0x9E3779B97F4A7C15L;
    private static final int FIRST_CAPACITY = 64;

    // Keys come from outside, and must not be able to aim at one bucket.
    private final long seed = java.util.concurrent.ThreadLocalRandom.current().nextLong();
    private @Nullable Slot[] buckets = new Slot[FIRST_CAPACITY];
    private int size;

    /** A write mostly follows a read of the same key, often in the very same array. */
    private @Nullable Slot last;

    private byte @Nullable [] lastKey;

    @Nullable
    Slot find(byte[] key) {
        if (key == lastKey) {
            return last;
        }
        int hash = hash(key);
        for (Slot slot = buckets[hash & (buckets.length - 1)]; slot != null; slot = slot.next) {
            if (slot.hash == hash && Arrays.equals(slot.key, key)) {
                lastKey = key;
                last = slot;
                return slot;
            }
        }
        return null;
    }

    void add(Slot slot) {
        if (++size > buckets.length / 2) {
            @Nullable Slot[] old = buckets;
            buckets = new Slot[2 * old.length];
            for (Slot first : old) {
                for (Slot moving = first, next; moving != null; moving = next) {
                    next = moving.next;
                    link(moving);
                }
            }
        }
        slot.hash = hash(slot.key);
        link(slot);
        lastKey = slot.key;
        last = slot;
    }

    void remove(Slot slot) {
        removeIf(slot.hash & (buckets.length - 1), candidate -> candidate == slot);
    }

    void removeIf(Predicate<Slot> condition) {
        for (int bucket = 0; bucket < buckets.length; bucket++) {
            removeIf(bucket, condition);
        }
    }

    void clear() {
        buckets = new Slot[FIRST_CAPACITY];
        size = 0;
        lastKey = null;
    }

    private void removeIf(int bucket, Predicate<Slot> condition) {
        lastKey = null;
        Slot previous = null;
        for (Slot slot = buckets[bucket]; slot != null; slot = slot.next) {
            if (!condition.test(slot)) {
                previous = slot;
                continue;
            }
            size--;
            if (previous == null) {
                buckets[bucket] = slot.next;
            } else {
                previous.next = slot.next;
            }
        }
    }

    private void link(Slot slot) {
        int bucket = slot.hash & (buckets.length - 1);
        slot.next = buckets[bucket];
        buckets[bucket] = slot;
    }

    private int hash(byte[] key) {
        long hash = seed + key.length;
        int at = 0;
        for (; at + Long.BYTES <= key.length; at += Long.BYTES) {
            hash = mix(hash ^ (long) LONGS.get(key, at));
        }
        long tail = 0;
        for (; at < key.length; at++) {
            tail = tail << Byte.SIZE | (key[at] & 0xFF);
        }
        return (int) mix(hash ^ tail);
    }

    private static long mix(long bits) {
        return Math.multiplyHigh(bits, MIXER) ^ (bits * MIXER);
    }
}
