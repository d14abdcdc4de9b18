package io.hamilton.streams.internal.step;

import io.hamilton.streams.data.MessageHeaders;
import org.jspecify.annotations.Nullable;

/** A step that only joins or forks paths. */
public final class PassStep extends Step {

    public PassStep(StepScope scope) {
        super(scope);
    }

    @Override
    protected void handle(@Nullable Object key, @Nullable Object value, long timestamp, MessageHeaders headers) {
        next.accept(key, value, timestamp, headers);
    }
}
