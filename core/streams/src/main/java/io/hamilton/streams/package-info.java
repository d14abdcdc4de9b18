/** Where a program starts: {@link io.hamilton.streams.Application} and {@link io.hamilton.streams.StreamingDataFrame}. */
@NullMarked
package io.hamilton.streams;

import org.jspecify.annotations.NullMarked;
