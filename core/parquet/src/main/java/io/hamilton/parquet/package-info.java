/** The Parquet format. */
@NullMarked
package io.hamilton.parquet;

import org.jspecify.annotations.NullMarked;
