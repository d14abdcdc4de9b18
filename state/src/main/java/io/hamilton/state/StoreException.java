package io.hamilton.state;

import org.jspecify.annotations.Nullable;

/** A store could not be read or written. This is never the fault of the record being processed. */
public final class StoreException extends RuntimeException {
    private final boolean damaged;

    public StoreException(String message, @Nullable Throwable cause, boolean damaged) {
        super(message, cause);
        this.damaged = damaged;
    }

    /** Whether the files are damaged, so that building the store again would help. */
    public boolean isDamaged() {
        return damaged;
    }
}
