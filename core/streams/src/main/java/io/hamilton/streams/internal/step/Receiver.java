package io.hamilton.streams.internal.step;

import io.hamilton.streams.data.MessageHeaders;
import org.jspecify.annotations.Nullable;

/** Takes messages. The parts travel apart so that a step costs no allocation. */
@FunctionalInterface
public interface Receiver {
    Receiver NONE = (key, value, timestamp, headers) -> {};

    void accept(@Nullable Object key, @Nullable Object value, long timestamp, MessageHeaders headers);
}
