/** Stores that are backed by changelogs: where they live, how they are restored, and the views that users get. */
@NullMarked
package io.hamilton.streams.internal.store;

import org.jspecify.annotations.NullMarked;
