package io.hamilton.streams.source;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.function.CheckedConsumer;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.topic.Topic;
import java.time.Duration;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Reads something outside Kafka and writes it to a topic.
 *
 * <p>A source runs on a thread of its own, on one instance of the consumer group unless it is {@linkplain #isParallel
 * parallel}. It moves when that instance goes, so {@link #open}, {@link #run} and {@link #close} may be called again, in
 * that order and never at the same time. An exception from any of them stops the application.
 *
 * <p>A plain source starts afresh each time, so it suits input that remembers its own position, such as a queue. To
 * resume exactly where it stopped, extend {@link StatefulSource}.
 */
public abstract class Source<K, V> {
    private final Topic<K, V> topic;

    /**
     * Creates a source.
     *
     * @param topic gives the source's name, which must be unique in the application, and the types and settings of the
     *     topic that it writes to when it is given none: {@code source__<group>--<name>}
     */
    protected Source(Topic<K, V> topic) {
        this.topic = topic;
    }

    /** A source from a lambda. */
    public static <K, V> Source<K, V> of(Topic<K, V> topic, CheckedConsumer<SourceContext<K, V>> body) {
        return new Source<>(topic) {
            @Override
            public void run(SourceContext<K, V> context) throws Exception {
                body.accept(context);
            }
        };
    }

    /** A source of rows without keys. It remembers how many it has sent. */
    @SuppressWarnings("NullAway") // it does not read the nullness of type arguments
    public static Source<String, Row> of(String name, Iterable<Row> rows) {
        return of(Topic.of(name), rows, row -> null);
    }

    /** A source of values, which must come in the same order each time. It remembers how many it has sent. */
    public static <K, V> Source<K, V> of(
            Topic<K, V> topic, Iterable<? extends V> values, CheckedFunction<? super V, ? extends @Nullable K> key) {
        return StatefulSource.resuming(topic, (context, state) -> {
            long sent = state.get("sent", 0L);
            long seen = 0;
            for (Iterator<? extends V> each = values.iterator(); each.hasNext() && context.isRunning(); ) {
                V value = each.next();
                if (++seen > sent) {
                    context.produce(key.apply(value), value);
                    state.set("sent", seen);
                    context.flushIfDue();
                }
            }
        });
    }

    public final String name() {
        return topic.name();
    }

    /** The types and settings of the source's own topic. Override it to work them out at start. */
    public Topic<K, V> defaultTopic() {
        return topic;
    }

    /** Whether every instance runs this source. The copies must share out the input themselves, and have no state. */
    public boolean isParallel() {
        return false;
    }

    /** Whether {@link #run} returns by itself. {@code runUntilDrained} waits for finite sources only. */
    public boolean isFinite() {
        return true;
    }

    /** Connects. A wrong address or credential should fail here. */
    public void open() throws Exception {}

    /**
     * Produces until the input ends or {@link SourceContext#isRunning} turns false. Returning flushes; throwing drops
     * what was not flushed.
     */
    public abstract void run(SourceContext<K, V> context) throws Exception;

    /** Called from another thread when {@link #run} should return. Needed only to wake a call that blocks. */
    public void stop() {}

    /** Releases what {@link #open} took, however {@link #run} ended, and also if {@code open} failed. */
    public void close() throws Exception {}

    /** How long {@link #run} may take to return after {@link #stop}, before its thread is interrupted. */
    public Duration shutdownTimeout() {
        return Duration.ofSeconds(10);
    }
}
