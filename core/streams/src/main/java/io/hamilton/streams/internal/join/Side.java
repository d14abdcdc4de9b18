package io.hamilton.streams.internal.join;

import org.jspecify.annotations.Nullable;

/** A value on its way into a join, with the side that it came from. */
public record Side(boolean isLeft, @Nullable Object value) {}
