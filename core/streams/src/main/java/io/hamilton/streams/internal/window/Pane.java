package io.hamilton.streams.internal.window;

import io.hamilton.streams.data.Immutable;
import java.util.AbstractList;

/** The accumulators of one span of time, one for each fold. One that could be changed in place is held as its JSON. */
final class Pane extends AbstractList<Object> implements Immutable {
    private final Object[] accumulators;

    Pane(Object[] accumulators) {
        this.accumulators = accumulators;
    }

    @Override
    public Object get(int index) {
        return accumulators[index];
    }

    @Override
    public int size() {
        return accumulators.length;
    }
}
