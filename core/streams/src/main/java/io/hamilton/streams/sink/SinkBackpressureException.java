package io.hamilton.streams.sink;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * Thrown by a sink whose destination cannot take more now. The application drops all work since the last checkpoint,
 * rests the partition, and then processes it again in smaller checkpoints. State counts nothing twice for it.
 */
public final class SinkBackpressureException extends RuntimeException {
    private final Duration retryAfter;

    public SinkBackpressureException(Duration retryAfter) {
        this(retryAfter, "the sink asked for a pause", null);
    }

    /** Creates one with a reason for the log. */
    public SinkBackpressureException(Duration retryAfter, String reason, @Nullable Throwable cause) {
        super(reason, cause);
        this.retryAfter = retryAfter.isNegative() ? Duration.ZERO : retryAfter;
    }

    public Duration retryAfter() {
        return retryAfter;
    }
}
