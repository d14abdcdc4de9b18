/** Writing documents to MongoDB. */
@NullMarked
package io.hamilton.sinks.mongodb;

import org.jspecify.annotations.NullMarked;
