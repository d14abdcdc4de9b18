/** Opens the sources that a rules file lists, and reads tables as source records. */
@NullMarked
package io.hamilton.sources.feeds;

import org.jspecify.annotations.NullMarked;
