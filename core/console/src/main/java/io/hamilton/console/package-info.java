/** A web page, health checks and metrics for a running application. */
@NullMarked
package io.hamilton.console;

import org.jspecify.annotations.NullMarked;
