/** Joins of two streams, and lookups in tables and functions. */
@NullMarked
package io.hamilton.streams.join;

import org.jspecify.annotations.NullMarked;
