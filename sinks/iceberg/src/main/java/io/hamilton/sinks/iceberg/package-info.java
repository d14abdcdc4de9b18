/** Appending to Apache Iceberg tables. */
@NullMarked
package io.hamilton.sinks.iceberg;

import org.jspecify.annotations.NullMarked;
