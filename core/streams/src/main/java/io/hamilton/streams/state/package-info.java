/** Durable state: by message key, and in ordered stores that span a partition. */
@NullMarked
package io.hamilton.streams.state;

import org.jspecify.annotations.NullMarked;
