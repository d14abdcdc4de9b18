/** Copying, weighing and encoding the values that users hand over. */
@NullMarked
package io.hamilton.streams.internal.value;

import org.jspecify.annotations.NullMarked;
