/** The merge operator: records from many sources in, one linked set of entities out. */
@NullMarked
package io.hamilton.merge;

import org.jspecify.annotations.NullMarked;
