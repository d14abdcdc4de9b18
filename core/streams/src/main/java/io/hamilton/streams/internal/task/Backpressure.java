package io.hamilton.streams.internal.task;

import java.time.Duration;

/** A sink refused, so the checkpoint is dropped and a task rests. */
public final class Backpressure extends RuntimeException {
    private final transient Task task;
    private final Duration rest;

    Backpressure(Task task, Duration rest, String reason) {
        super(reason, null, false, false);
        this.task = task;
        this.rest = rest;
    }

    public Task task() {
        return task;
    }

    public Duration rest() {
        return rest;
    }
}
