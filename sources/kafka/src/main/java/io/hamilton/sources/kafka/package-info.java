/** Copying a topic from another Kafka cluster. */
@NullMarked
package io.hamilton.sources.kafka;

import org.jspecify.annotations.NullMarked;
