/** File formats: streamed readers of CSV, JSON and JSON Lines, and what other formats implement. */
@NullMarked
package io.hamilton.formats;

import org.jspecify.annotations.NullMarked;
