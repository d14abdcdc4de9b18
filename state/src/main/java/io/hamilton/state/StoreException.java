package io.hamilton.state;

import org.jspecify.annotations.Nullable;

/** A store could not be read or written. This is never the fault of the record being processed. */
public final class StoreException extends RuntimeException {
    private final boolean damaged;
    private final transient @Nullable ByteStore store;

    public StoreException(String message, @Nullable Throwable cause, boolean damaged) {
        this(message, cause, damaged, null);
    }

    /** Creates one that says which open store failed. */
    public StoreException(String message, @Nullable Throwable cause, boolean damaged, @Nullable ByteStore store) {
        super(message, cause);
        this.store = store;
        this.damaged = damaged;
    }

    /** Whether the files are damaged, so that building the store again would help. */
    public boolean isDamaged() {
        return damaged;
    }

    public boolean isDamageTo(@Nullable ByteStore suspect) {
        return damaged && store != null && store == suspect;
    }
}
