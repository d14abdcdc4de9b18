/** Publishing to Google Cloud Pub/Sub. */
@NullMarked
package io.hamilton.sinks.pubsub;

import org.jspecify.annotations.NullMarked;
