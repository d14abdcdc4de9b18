/** The benchmark's jobs on Flink. */
@NullMarked
package io.hamilton.examples.flink;

import org.jspecify.annotations.NullMarked;
