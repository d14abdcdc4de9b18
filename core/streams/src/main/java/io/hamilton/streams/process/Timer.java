package io.hamilton.streams.process;

import io.hamilton.streams.state.StoreKey;

/**
 * A durable request to be called back. Two timers with equal components are the same timer.
 *
 * @param time when it is due, in milliseconds since 1970. In event time, {@code Long.MAX_VALUE} means when the input is closed.
 * @param id tells this timer from others that are due at the same time, and says what it is about
 */
public record Timer(TimeDomain domain, long time, StoreKey id) {}
