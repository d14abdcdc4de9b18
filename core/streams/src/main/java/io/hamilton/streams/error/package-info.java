/** What can go wrong, and what to do with a record that cannot be processed. */
@NullMarked
package io.hamilton.streams.error;

import org.jspecify.annotations.NullMarked;
