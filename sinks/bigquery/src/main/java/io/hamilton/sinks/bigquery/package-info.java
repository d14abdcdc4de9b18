/** Writing to Google BigQuery. */
@NullMarked
package io.hamilton.sinks.bigquery;

import org.jspecify.annotations.NullMarked;
