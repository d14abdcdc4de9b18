package io.hamilton.sources.http;

import java.io.IOException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A fetch failed. The message is the reason alone, and holds no secret. */
final class FetchException extends IOException {
    /** How long the server wants to be left alone; zero if it did not say; null if trying again soon is no use. */
    final @Nullable Duration retryAfter;

    FetchException(String reason, @Nullable Duration retryAfter) {
        super(reason);
        this.retryAfter = retryAfter;
    }
}
