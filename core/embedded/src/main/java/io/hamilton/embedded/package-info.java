/** A real single-node Kafka inside the process. */
@NullMarked
package io.hamilton.embedded;

import org.jspecify.annotations.NullMarked;
