/** Kafka topics, with the types of their keys and values. */
@NullMarked
package io.hamilton.streams.topic;

import org.jspecify.annotations.NullMarked;
