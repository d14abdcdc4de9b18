/** Writing files to Azure Blob Storage. */
@NullMarked
package io.hamilton.sinks.azure;

import org.jspecify.annotations.NullMarked;
