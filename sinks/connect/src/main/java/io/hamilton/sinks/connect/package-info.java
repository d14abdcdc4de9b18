/** Running Kafka Connect sink connectors without a Connect cluster. */
@NullMarked
package io.hamilton.sinks.connect;

import org.jspecify.annotations.NullMarked;
