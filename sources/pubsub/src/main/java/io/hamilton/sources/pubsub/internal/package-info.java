/** What the source and the sink share. Not API. */
@NullMarked
package io.hamilton.sources.pubsub.internal;

import org.jspecify.annotations.NullMarked;
