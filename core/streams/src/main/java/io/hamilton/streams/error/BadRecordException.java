package io.hamilton.streams.error;

/** A bad record stopped the application. Nothing after the last checkpoint was committed. */
public final class BadRecordException extends HamiltonException {
    private final transient BadRecord record;

    public BadRecordException(BadRecord record) {
        super(record.toString(), record.cause());
        this.record = record;
    }

    public BadRecord record() {
        return record;
    }
}
