package io.hamilton.streams.error;

/**
 * Decides what becomes of each bad record. Any processing or source thread may call it, and it may see a record again
 * after a crash or a rollback.
 */
@FunctionalInterface
public interface BadRecordHandler {
    Verdict handle(BadRecord record);
}
