package io.hamilton.streams.error;

import org.jspecify.annotations.Nullable;

/** An application cannot start or go on. The message says why, and holds no secret. */
public class HamiltonException extends RuntimeException {
    public HamiltonException(String message) {
        super(message);
    }

    public HamiltonException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
