/** Bringing data from outside into Kafka. */
@NullMarked
package io.hamilton.streams.source;

import org.jspecify.annotations.NullMarked;
