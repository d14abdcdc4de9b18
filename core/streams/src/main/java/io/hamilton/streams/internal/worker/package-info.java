/** A processing thread's loop: group membership, starting tasks, pacing checkpoints and recovering. */
@NullMarked
package io.hamilton.streams.internal.worker;

import org.jspecify.annotations.NullMarked;
