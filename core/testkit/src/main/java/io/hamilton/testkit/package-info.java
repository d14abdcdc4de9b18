/** Tools for testing pipelines, sources and sinks. */
@NullMarked
package io.hamilton.testkit;

import org.jspecify.annotations.NullMarked;
