/** File formats: streamed readers of CSV, JSON and JSON Lines. */
@NullMarked
package io.hamilton.formats;

import org.jspecify.annotations.NullMarked;
