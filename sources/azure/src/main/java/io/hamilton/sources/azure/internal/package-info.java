/** What the origin and the destination share. Not API. */
@NullMarked
package io.hamilton.sources.azure.internal;

import org.jspecify.annotations.NullMarked;
