package io.hamilton.streams.internal.worker;

import io.hamilton.streams.status.Status;
import java.util.List;

/**
 * What a thread last said of itself.
 *
 * @param running whether it has its partitions, and none is waiting or restoring
 * @param caughtUp whether it is also through all the input that it knows of
 * @param ready whether it is running, but for partitions that rest at a sink's request
 * @param lastWorkAt when it last handled a record or a timer, or was not running
 * @param lastIdleAt when it last had nothing to handle and nothing to commit
 */
public record WorkerStatus(
        int generation,
        boolean running,
        boolean caughtUp,
        long offsetsToRestore,
        long lastWorkAt,
        long lastIdleAt,
        List<Status.Lag> lags,
        boolean ready) {}
