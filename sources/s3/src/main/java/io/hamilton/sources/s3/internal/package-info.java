/** What the origin and the destination share. Not API. */
@NullMarked
package io.hamilton.sources.s3.internal;

import org.jspecify.annotations.NullMarked;
