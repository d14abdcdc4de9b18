package io.hamilton.streams.internal.worker;

/**
 * What a thread last said of itself.
 *
 * @param running whether it has its partitions, and none is waiting or restoring
 * @param caughtUp whether it is also through all the input that it knows of
 * @param lastWorkAt when it last handled a record or a timer, or was not running
 */
public record WorkerStatus(int generation, boolean running, boolean caughtUp, long offsetsToRestore, long lastWorkAt) {}
