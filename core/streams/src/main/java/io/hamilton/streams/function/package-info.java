/** Callbacks that may throw checked exceptions. */
@NullMarked
package io.hamilton.streams.function;

import org.jspecify.annotations.NullMarked;
