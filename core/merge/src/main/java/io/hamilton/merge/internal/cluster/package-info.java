/** The stage that decides which records of a shard are one entity, and combines them. */
@NullMarked
package io.hamilton.merge.internal.cluster;

import org.jspecify.annotations.NullMarked;
