/** Polls snapshots of source records, over HTTP or from files, and sends what has changed. */
@NullMarked
package io.hamilton.sources.http;

import org.jspecify.annotations.NullMarked;
