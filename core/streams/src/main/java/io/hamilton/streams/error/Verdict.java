package io.hamilton.streams.error;

/** What becomes of a bad record. A verdict is also a handler that always decides the same. */
public sealed interface Verdict extends BadRecordHandler {

    @Override
    default Verdict handle(BadRecord record) {
        return this;
    }

    /** Stop the application with a {@link BadRecordException}. */
    static Verdict stop() {
        return new Stop();
    }

    /** Log the record's position and the cause, and go on. */
    static Verdict skip() {
        return new Skip();
    }

    /** Send the record's bytes to a topic, with the cause in headers named {@code hamilton.error.*}, and go on. */
    static Verdict deadLetter(String topic) {
        return new DeadLetter(topic);
    }

    /** See {@link #stop()}. */
    record Stop() implements Verdict {}

    /** See {@link #skip()}. */
    record Skip() implements Verdict {}

    /** See {@link #deadLetter}. */
    record DeadLetter(String topic) implements Verdict {}
}
