package io.hamilton.streams.function;

import org.jspecify.annotations.Nullable;

/** A function of two arguments that may throw. */
@FunctionalInterface
public interface CheckedBiFunction<A, B, R extends @Nullable Object> {
    R apply(A a, B b) throws Exception;
}
