package io.hamilton.streams.function;

/** An action on two arguments that may throw. */
@FunctionalInterface
public interface CheckedBiConsumer<A, B> {
    void accept(A a, B b) throws Exception;
}
