package io.hamilton.streams.process;

import io.hamilton.streams.data.Message;
import io.hamilton.streams.state.StoreKey;
import io.hamilton.streams.state.Stores;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What a {@link Processor} works with. Its stores and timers belong to it and to one partition. */
public interface ProcessorContext<K, R> extends Stores {

    /**
     * Passes a message to the next step. It stays in this partition whatever its key, so follow a change of key with
     * {@code groupBy} before any step that has state.
     */
    void emit(Message<K, R> message);

    /** Emits with the timestamp and headers of the message being handled, with a timer's time, or else with the clock's. */
    void emit(@Nullable K key, @Nullable R value);

    /**
     * Sets a timer. Setting it again changes nothing. Closing fires every timer of event time, also those set meanwhile,
     * so one that repeats needs a condition on which it stops.
     */
    void schedule(Timer timer);

    void cancel(Timer timer);

    /**
     * Asks for {@link Processor#onDeferred} to be called before the next checkpoint commits, once however often it is
     * asked. That lets many changes to one thing share the work that follows from them.
     */
    void defer(StoreKey id);

    /** Asks for {@link Processor#resume} to be called before the next message is read. */
    void resumeLater();

    /**
     * Has all event-time timers fire once the input is idle and no message has come for this long. Event time then stands
     * at the last of them. Call it when the processor is created.
     */
    void closeWhenQuiet(Duration quiet);

    /**
     * The present, in milliseconds since 1970. Event time never goes back and survives restarts; it is {@code
     * Long.MIN_VALUE} until a message has been handled.
     */
    long now(TimeDomain domain);

    /** Counts a message as late, for the metrics and the log. */
    void countLate(Message<?, ?> message);

    /** Returns a message key as a store key of one part. */
    StoreKey storeKeyOf(K key);

    /** Reads the message key back from the part of a store key that {@link #storeKeyOf} made. */
    K keyOf(StoreKey key, int index);

    int partition();

    /** How many partitions this step has across all instances. */
    int partitionCount();
}
