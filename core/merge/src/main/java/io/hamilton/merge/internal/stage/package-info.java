/** The stages around clustering: taking records in, resolving references, and assembling entities. */
@NullMarked
package io.hamilton.merge.internal.stage;

import org.jspecify.annotations.NullMarked;
