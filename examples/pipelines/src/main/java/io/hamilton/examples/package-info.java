/** Short programs on the public API, which {@code examples/run} starts. */
@NullMarked
package io.hamilton.examples;

import org.jspecify.annotations.NullMarked;
