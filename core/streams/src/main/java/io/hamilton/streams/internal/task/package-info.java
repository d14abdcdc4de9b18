/** One partition of one stage at work: its inputs, its stores, and the checkpoint that commits them. */
@NullMarked
package io.hamilton.streams.internal.task;

import org.jspecify.annotations.NullMarked;
