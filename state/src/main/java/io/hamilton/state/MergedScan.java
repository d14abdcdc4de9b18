package io.hamilton.state;

import io.hamilton.state.ByteStore.Pair;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Walks a range of a backing store and the uncommitted writes to it as one. Where both hold a key, the write wins. */
final class MergedScan {
    private static final int MAX_PAGE = 1024;

    private final Iterator<Slot> pending;
    private final ByteStore store;
    private final boolean reversed;
    private final Deque<Pair> page = new ArrayDeque<>();
    private byte[] from;
    private byte[] to;
    private int pageSize;
    private boolean storeExhausted;
    private @Nullable Slot nextPending;

    MergedScan(Iterator<Slot> pending, ByteStore store, byte[] from, byte[] to, boolean reversed, int wanted) {
        this.pending = pending;
        this.store = store;
        this.from = from;
        this.to = to;
        this.reversed = reversed;
        this.pageSize = Math.min(wanted, MAX_PAGE);
    }

    /** Returns the next key's slot, which is empty for an uncommitted deletion, or null at the end. */
    @Nullable
    Slot next() {
        if (nextPending == null && pending.hasNext()) {
            nextPending = pending.next();
        }
        Slot written = nextPending;
        Pair stored = peekStored();
        if (stored != null) {
            int order = written == null ? -1 : inScanOrder(stored.key(), written.key);
            if (order <= 0) {
                page.removeFirst();
            }
            if (order < 0) {
                Slot slot = new Slot(stored.key());
                slot.writeBytes(stored.value());
                return slot;
            }
        }
        nextPending = null;
        return written;
    }

    private int inScanOrder(byte[] a, byte[] b) {
        return reversed ? Arrays.compareUnsigned(b, a) : Arrays.compareUnsigned(a, b);
    }

    private @Nullable Pair peekStored() {
        if (page.isEmpty() && !storeExhausted) {
            page.addAll(store.range(from, to, reversed, pageSize));
            storeExhausted = page.size() < pageSize;
            if (!storeExhausted) {
                byte[] last = page.getLast().key();
                if (reversed) {
                    to = last;
                } else {
                    from = Arrays.copyOf(last, last.length + 1);
                }
                pageSize = Math.min(pageSize * 2, MAX_PAGE);
            }
        }
        return page.peekFirst();
    }
}
