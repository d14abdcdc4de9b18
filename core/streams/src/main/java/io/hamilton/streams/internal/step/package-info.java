/** The steps of a pipeline as they run: one chain of calls for each partition. */
@NullMarked
package io.hamilton.streams.internal.step;

import org.jspecify.annotations.NullMarked;
