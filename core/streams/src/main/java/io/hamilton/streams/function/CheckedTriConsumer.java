package io.hamilton.streams.function;

/** An action on three arguments that may throw. */
@FunctionalInterface
public interface CheckedTriConsumer<A, B, C> {
    void accept(A a, B b, C c) throws Exception;
}
