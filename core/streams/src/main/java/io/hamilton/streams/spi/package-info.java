/** How optional modules plug into an application. */
@NullMarked
package io.hamilton.streams.spi;

import org.jspecify.annotations.NullMarked;
