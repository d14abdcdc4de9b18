/** A pipeline as it was declared, and how it is laid over topics and partitions. */
@NullMarked
package io.hamilton.streams.internal.plan;

import org.jspecify.annotations.NullMarked;
