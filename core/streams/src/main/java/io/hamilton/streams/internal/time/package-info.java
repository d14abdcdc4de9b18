/** Event time: how far it has come at each point of a pipeline, and how that crosses a repartition. */
@NullMarked
package io.hamilton.streams.internal.time;

import org.jspecify.annotations.NullMarked;
