/** The windows at work, as processors. */
@NullMarked
package io.hamilton.streams.internal.window;

import org.jspecify.annotations.NullMarked;
