package io.hamilton.streams.sink;

/** Takes the records that a sink will never be able to write. Call it only on the thread that flushes. */
@FunctionalInterface
public interface Rejections {

    /**
     * Hands a record to the application's bad-record handler. If that says to stop, this throws; let the exception pass.
     * Otherwise go on with the other records.
     */
    void reject(SinkRecord<?, ?> record, Exception cause);
}
