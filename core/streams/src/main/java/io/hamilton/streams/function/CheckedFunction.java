package io.hamilton.streams.function;

import org.jspecify.annotations.Nullable;

/** A function that may throw. */
@FunctionalInterface
public interface CheckedFunction<A, R extends @Nullable Object> {
    R apply(A a) throws Exception;
}
