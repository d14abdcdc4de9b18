/** Windows, and the aggregators that sum them up. */
@NullMarked
package io.hamilton.streams.window;

import org.jspecify.annotations.NullMarked;
