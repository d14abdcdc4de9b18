/** The benchmark: the same jobs on this library and on its peers, against one real broker. */
@NullMarked
package io.hamilton.examples.bench;

import org.jspecify.annotations.NullMarked;
