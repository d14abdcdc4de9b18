package io.hamilton.streams.process;

import io.hamilton.streams.data.Message;
import io.hamilton.streams.state.StoreKey;

/**
 * Handles the messages of one partition, on one thread at a time.
 *
 * <p>Each call takes effect whole or not at all: its changes to stores and timers, and what it emitted. Fields do not
 * roll back, so the runtime drops a processor and makes a new one whenever it undoes work. Keep in fields only what can
 * be read from the stores again.
 */
@FunctionalInterface
public interface Processor<K, V> {

    /** Handles a message. Its value is null if it is a tombstone. */
    void process(Message<K, V> message) throws Exception;

    /** Handles a timer that is due. Timers fire once, earliest first, before the next message. */
    default void onTimer(Timer timer) throws Exception {}

    /** Handles an id that was {@linkplain ProcessorContext#defer deferred}. It may find that nothing is left to do. */
    default void onDeferred(StoreKey id) throws Exception {}

    /**
     * Does one bounded step of long work, from a cursor kept in a store, and returns whether more is left.
     *
     * <p>This is called when the processor is new, and after {@link ProcessorContext#resumeLater}, until it returns
     * false. Checkpoints happen between the steps. The partition takes no message and fires no timer meanwhile.
     */
    default boolean resume() throws Exception {
        return false;
    }

    /**
     * The event time that later steps may assume, given this one's. Override it if messages are emitted with timestamps
     * behind the present, as a window's are, and return the oldest timestamp that may still come.
     */
    default long outputTime(long eventTime) {
        return eventTime;
    }

    /** Releases what the processor holds. Its stores can no longer be used. */
    default void close() throws Exception {}
}
