package io.hamilton.state;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The caches of one thread. They share a budget of heap, and their recent writes can be undone together. */
public final class CacheGroup {
    private record Undo(
            CachedStore store, Slot slot, @Nullable Slot dirtyBefore) {}

    private final long budgetBytes;
    private final List<CachedStore> stores = new ArrayList<>();
    private final List<Undo> undoLog = new ArrayList<>();
    private long usedBytes;
    private boolean staging;

    public CacheGroup(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    /** Puts a cache in front of a store. Closing the cache closes the store. */
    public CachedStore cache(ByteStore store) {
        CachedStore cached = new CachedStore(store, this);
        stores.add(cached);
        return cached;
    }

    /** Whether it is time to commit and {@link #trim}. */
    public boolean isFull() {
        return usedBytes > budgetBytes;
    }

    /** Makes room if the caches are full. Only committed entries can go; those not used lately go first. */
    public void trim() {
        if (!isFull()) {
            return;
        }
        long target = budgetBytes / 2;
        for (int sweep = 0; sweep < 2 && usedBytes > target; sweep++) {
            double share = (double) target / (double) usedBytes;
            stores.forEach(store -> store.evictDownTo(share));
        }
    }

    /** Starts remembering writes, until {@link #keepStaged} or {@link #undoStaged}. */
    public void stage() {
        staging = true;
    }

    public void keepStaged() {
        staging = false;
        undoLog.clear();
    }

    /** Takes back every write since {@link #stage}. */
    public void undoStaged() {
        for (int i = undoLog.size() - 1; i >= 0; i--) {
            Undo undo = undoLog.get(i);
            undo.store().revert(undo.slot(), undo.dirtyBefore());
        }
        keepStaged();
    }

    void beforeWrite(CachedStore store, Slot slot) {
        if (staging) {
            undoLog.add(new Undo(store, slot, slot.dirty ? slot.copy() : null));
        }
    }

    void charge(long bytes) {
        usedBytes += bytes;
    }

    void remove(CachedStore store) {
        stores.remove(store);
    }
}
