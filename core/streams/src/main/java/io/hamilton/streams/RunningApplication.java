package io.hamilton.streams;

import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.internal.run.Run;
import io.hamilton.streams.internal.worker.WorkerStatus;
import io.hamilton.streams.status.Status;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** A handle on an application that runs in the background. Thread-safe. */
public final class RunningApplication implements AutoCloseable {
    final Run run;

    RunningApplication(Run run) {
        this.run = run;
    }

    public boolean isRunning() {
        return !run.ended().isDone();
    }

    /** Whether the application has its partitions, with their state restored, and is processing them. */
    public boolean isReady() {
        return isRunning() && run.statuses().stream().allMatch(WorkerStatus::ready);
    }

    /** Asks for a graceful stop and returns at once. A callback may call it. */
    public void stop() {
        run.stop();
    }

    /**
     * Waits for the end. An interrupt stops the application, and is set again when that is done.
     *
     * @throws HamiltonException if the application failed
     */
    public void await() {
        if (run.isOwnThread()) {
            throw new IllegalStateException("A callback cannot wait for its own application; call stop() instead");
        }
        try {
            run.ended().get();
        } catch (InterruptedException e) {
            try {
                close();
            } finally {
                Thread.currentThread().interrupt();
            }
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error fatal) {
                throw fatal;
            }
            throw e.getCause() instanceof HamiltonException known
                    ? known
                    : new HamiltonException("The application failed: " + e.getCause(), e.getCause());
        }
    }

    /** Returns a future that completes at the end, exceptionally if the application failed. */
    public CompletableFuture<Void> whenEnded() {
        return run.ended().copy();
    }

    /** Commits what has been done, leaves the group, and then behaves as {@link #await}. */
    @Override
    public void close() {
        stop();
        await();
    }

    Status.Phase phase() {
        if (isRunning()) {
            return isReady() ? Status.Phase.RUNNING : Status.Phase.STARTING;
        }
        return run.ended().isCompletedExceptionally() ? Status.Phase.FAILED : Status.Phase.STOPPED;
    }

    /** Stops and waits, and leaves any failure for whoever awaits it. */
    void closeQuietly() {
        stop();
        if (!run.isOwnThread()) {
            run.ended().exceptionally(failure -> null).join();
        }
    }
}
