/** Sinks that write files. */
@NullMarked
package io.hamilton.sinks.file;

import org.jspecify.annotations.NullMarked;
