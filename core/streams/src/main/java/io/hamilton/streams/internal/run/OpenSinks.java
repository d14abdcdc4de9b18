package io.hamilton.streams.internal.run;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.internal.plan.Pipeline;
import io.hamilton.streams.internal.step.SinkBinding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/** The sinks of a pipeline while they are open. One that is used in several places opens once. */
public final class OpenSinks implements AutoCloseable {
    private final List<SinkBinding> opened = new ArrayList<>();

    public OpenSinks(Pipeline pipeline) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        for (SinkBinding binding : pipeline.sinks()) {
            if (seen.add(binding.sink())) {
                opened.add(binding);
                open(binding);
            }
        }
    }

    private void open(SinkBinding binding) {
        try {
            binding.sink().open();
        } catch (Exception e) {
            try (OpenSinks abandoned = this) {
                throw failure("open", binding, e);
            }
        }
    }

    @Override
    public void close() {
        HamiltonException failure = null;
        for (SinkBinding binding : opened) {
            try {
                binding.sink().close();
            } catch (Exception e) {
                failure = requireNonNullElse(failure, failure("close", binding, e));
            }
        }
        opened.clear();
        if (failure != null) {
            throw failure;
        }
    }

    private static HamiltonException failure(String action, SinkBinding binding, Exception cause) {
        return cause instanceof HamiltonException known
                ? known
                : new HamiltonException("Cannot " + action + " the " + binding.label() + ": " + cause, cause);
    }
}
