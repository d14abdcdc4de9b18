/** Ordered key-value stores and the object cache in front of them. Used by the runtime; not an API for applications. */
@NullMarked
package io.hamilton.state;

import org.jspecify.annotations.NullMarked;
