package io.hamilton.streams.function;

import org.jspecify.annotations.Nullable;

/** A function of three arguments that may throw. */
@FunctionalInterface
public interface CheckedTriFunction<A, B, C, R extends @Nullable Object> {
    R apply(A a, B b, C c) throws Exception;
}
