/** A stand-in for Pub/Sub, which the tests of the sink and of the source share. */
@NullMarked
package io.hamilton.fakes.pubsub;

import org.jspecify.annotations.NullMarked;
