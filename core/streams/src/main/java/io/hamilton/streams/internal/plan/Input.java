package io.hamilton.streams.internal.plan;

import io.hamilton.streams.source.Source;
import io.hamilton.streams.topic.Topic;
import org.jspecify.annotations.Nullable;

/**
 * A topic that a pipeline reads.
 *
 * @param stream the name that users know it by: the topic's, the source's or that of the {@code groupBy}
 * @param source the source that writes to it, if any
 * @param writer the step that writes to it, for a repartition
 */
public record Input(
        Topic<?, ?> topic,
        Kind kind,
        String stream,
        @Nullable Source<?, ?> source,
        @Nullable Node writer) {

    /** Whose topic it is. */
    public enum Kind {
        /** The user's. A source may write to it all the same. */
        EXTERNAL,
        /** A source's own. */
        SOURCE,
        /** Written by one step of the pipeline for another. */
        REPARTITION
    }

    public String name() {
        return topic.name();
    }

    /** Whether the topic is the application's own, so that it keeps records exactly until they have been processed. */
    public boolean isOwn() {
        return kind != Kind.EXTERNAL;
    }
}
