/** Kafka and the state folder in memory, for the driver and for simulations. Not thread-safe, and never waits. */
@NullMarked
package io.hamilton.testkit.internal.memory;

import org.jspecify.annotations.NullMarked;
