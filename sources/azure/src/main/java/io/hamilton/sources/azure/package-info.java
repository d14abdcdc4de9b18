/** Reading files from Azure Blob Storage. */
@NullMarked
package io.hamilton.sources.azure;

import org.jspecify.annotations.NullMarked;
