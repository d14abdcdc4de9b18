package io.hamilton.streams.internal.step;

import io.hamilton.state.CachedStore;
import io.hamilton.streams.internal.time.EventClock;
import io.hamilton.streams.internal.value.Copier;
import java.time.Duration;

/** What one step of one task may use. */
public interface StepScope {

    /** The step's name and the line of code that added it. */
    String label();

    int partition();

    /** How many tasks run this step. */
    int partitionCount();

    /** The event time of the records that reach this step. */
    EventClock upstreamClock();

    /** The store that the step declared. */
    CachedStore store();

    /** The input record that is being processed. */
    Cause cause();

    Outputs outputs();

    Copier copier();

    /** The wall clock, as read before the present piece of work. */
    long now();

    Duration idleTimeout();

    /** The number of partitions of one of the application's own topics. */
    int partitionsOf(String topic);

    /** Whether any step that reads the topic, or a topic fed from it, depends on event time. */
    boolean needsEventTime(String topic);
}
