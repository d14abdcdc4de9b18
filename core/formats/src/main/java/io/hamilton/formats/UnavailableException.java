package io.hamilton.formats;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The place that keeps a file is overloaded or out of reach, and a later try may succeed. */
public final class UnavailableException extends IOException {
    private static final long serialVersionUID = 1;

    public UnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
