/** Not API: what Iceberg loads by name. */
@NullMarked
package io.hamilton.sinks.iceberg.internal;

import org.jspecify.annotations.NullMarked;
