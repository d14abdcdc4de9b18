/** Reading Amazon Kinesis data streams. */
@NullMarked
package io.hamilton.sources.kinesis;

import org.jspecify.annotations.NullMarked;
