package io.hamilton.sources.kafka;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.topic.Topic;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** A source that copies a topic from wherever its subclass finds it. */
abstract class Replicator<K, V> extends Source<K, V> {
    private final Settings settings;
    private final Supplier<Origin> locate;
    private @Nullable Origin opened;
    private volatile @Nullable Consumer<byte[], byte[]> running;

    Replicator(Settings settings, Serde<K> keys, Serde<V> values, Supplier<Origin> locate) {
        super(Topic.of(settings.name(), keys, values));
        this.settings = settings;
        this.locate = locate;
    }

    /** Connects to the origin, to give the source's own topic as many partitions. */
    @Override
    public Topic<K, V> defaultTopic() {
        return super.defaultTopic().withPartitions(locate.get().partitionCount());
    }

    @Override
    public boolean isParallel() {
        return true;
    }

    @Override
    public boolean isFinite() {
        return false;
    }

    @Override
    public void open() {
        Origin origin = locate.get();
        var unused = origin.partitionCount();
        opened = origin;
    }

    @Override
    public void run(SourceContext<K, V> context) {
        Origin origin = requireNonNull(opened, "The source is not open");
        Consumer<byte[], byte[]> consumer = origin.newMember(context.consumerGroup());
        running = consumer;
        try {
            new Replication<>(settings, origin, super.defaultTopic(), consumer, context).run();
        } finally {
            running = null;
            consumer.close(CloseOptions.timeout(settings.shutdownTimeout().dividedBy(3)));
        }
    }

    @Override
    public void stop() {
        Consumer<byte[], byte[]> consumer = running;
        if (consumer != null) {
            consumer.wakeup();
        }
    }

    @Override
    public Duration shutdownTimeout() {
        return settings.shutdownTimeout();
    }
}
