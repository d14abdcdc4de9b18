/** What flows through a pipeline: rows, messages and their headers, with JSON and column expressions. */
@NullMarked
package io.hamilton.streams.data;

import org.jspecify.annotations.NullMarked;
