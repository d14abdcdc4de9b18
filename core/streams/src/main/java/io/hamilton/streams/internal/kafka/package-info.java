/** The little that the runtime needs of Kafka, as interfaces, so that it also runs on a simulated cluster. */
@NullMarked
package io.hamilton.streams.internal.kafka;

import org.jspecify.annotations.NullMarked;
