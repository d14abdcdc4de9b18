/** Writing results to systems outside Kafka. */
@NullMarked
package io.hamilton.streams.sink;

import org.jspecify.annotations.NullMarked;
