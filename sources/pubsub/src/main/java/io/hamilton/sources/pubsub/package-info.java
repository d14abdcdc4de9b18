/** Reading from Google Cloud Pub/Sub. */
@NullMarked
package io.hamilton.sources.pubsub;

import org.jspecify.annotations.NullMarked;
