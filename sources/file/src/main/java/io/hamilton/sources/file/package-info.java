/** Sources that read files. */
@NullMarked
package io.hamilton.sources.file;

import org.jspecify.annotations.NullMarked;
