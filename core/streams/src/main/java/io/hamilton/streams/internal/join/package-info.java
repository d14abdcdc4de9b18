/** The joins at work, as processors. */
@NullMarked
package io.hamilton.streams.internal.join;

import org.jspecify.annotations.NullMarked;
