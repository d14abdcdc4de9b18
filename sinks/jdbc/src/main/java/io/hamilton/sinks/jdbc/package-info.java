/** Writing rows to a relational database. */
@NullMarked
package io.hamilton.sinks.jdbc;

import org.jspecify.annotations.NullMarked;
