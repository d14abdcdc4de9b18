package io.hamilton.streams.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A durable ordered map that spans one partition. Values are stored as {@link State} stores them, with the same value
 * semantics. Gets and scans see writes that are not committed yet. Use a store only on the thread that obtained it.
 */
public interface Store<V> {

    /** A key and its value. */
    record Entry<V>(StoreKey key, V value) {}

    @Nullable
    V get(StoreKey key);

    boolean contains(StoreKey key);

    void put(StoreKey key, V value);

    void delete(StoreKey key);

    /** Returns the first entries of a range, no more than {@code limit}. */
    List<Entry<V>> scan(KeyRange range, int limit);

    /**
     * Returns all entries of a range, which are read a page at a time as the loop goes. There is nothing to close. The
     * loop may change the store; it may or may not see changes that lie ahead of it.
     */
    default Iterable<Entry<V>> scan(KeyRange range) {
        return () -> new PagedScan<>(this, range);
    }
}
