package io.hamilton.streams.function;

/** An action that may throw. */
@FunctionalInterface
public interface CheckedConsumer<A> {
    void accept(A a) throws Exception;
}
