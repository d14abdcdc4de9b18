/** The parts of a Kafka Connect worker that sources and sinks both need. Not API. */
@NullMarked
package io.hamilton.connect.internal;

import org.jspecify.annotations.NullMarked;
