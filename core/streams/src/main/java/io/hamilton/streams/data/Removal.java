package io.hamilton.streams.data;

import org.jspecify.annotations.Nullable;

/**
 * A value that may stand for the removal of its key. Steps see it like any other value, so it can be filtered by what it
 * holds. If {@link #isRemoval} is true, it reaches a topic or a sink as a tombstone.
 */
public interface Removal {

    boolean isRemoval();

    /** Returns null for a removal, and any other value as it is. */
    static @Nullable Object orValue(@Nullable Object value) {
        return (value instanceof Removal removal && removal.isRemoval()) ? null : value;
    }
}
