package io.hamilton.streams.source;

import io.hamilton.streams.function.CheckedBiConsumer;
import io.hamilton.streams.state.State;
import io.hamilton.streams.topic.Topic;

/**
 * A source that keeps its position in state. What it produced and its state commit together, at each {@link
 * SourceContext#flush} and nowhere else, so it resumes exactly: after a crash, and on another machine.
 */
public abstract class StatefulSource<K, V> extends Source<K, V> {

    /** See {@link Source#Source}. */
    protected StatefulSource(Topic<K, V> topic) {
        super(topic);
    }

    /** A stateful source from a lambda. */
    public static <K, V> StatefulSource<K, V> resuming(
            Topic<K, V> topic, CheckedBiConsumer<SourceContext<K, V>, State> body) {
        return new StatefulSource<>(topic) {
            @Override
            public void run(SourceContext<K, V> context) throws Exception {
                body.accept(context, context.state());
            }
        };
    }

    @Override
    public final boolean isParallel() {
        return false;
    }
}
