/** One run of an application: its threads, its sources, and the decision to end. */
@NullMarked
package io.hamilton.streams.internal.run;

import org.jspecify.annotations.NullMarked;
