/** Support for this project's own tests. */
@NullMarked
package io.hamilton.testkit.internal;

import org.jspecify.annotations.NullMarked;
