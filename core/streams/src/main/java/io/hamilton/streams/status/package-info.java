/** What an application looks like, and how it is doing. */
@NullMarked
package io.hamilton.streams.status;

import org.jspecify.annotations.NullMarked;
