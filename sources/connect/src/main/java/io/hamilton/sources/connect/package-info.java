/** Running Kafka Connect source connectors without a Connect cluster. */
@NullMarked
package io.hamilton.sources.connect;

import org.jspecify.annotations.NullMarked;
