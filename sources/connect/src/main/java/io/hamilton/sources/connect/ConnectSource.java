package io.hamilton.sources.connect;

import static java.util.Objects.requireNonNull;

import io.hamilton.connect.internal.ConnectorSpec;
import io.hamilton.connect.internal.Transforms;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/**
 * Runs a Kafka Connect source connector in this process.
 *
 * <p>Each batch that a task returns commits in one transaction with its source offsets, and only then is the task told
 * so. Records therefore arrive once if the connector resumes exactly from its offsets, and otherwise at least once.
 * Each task has a thread. An error that the connector does not call retriable stops the application.
 */
public final class ConnectSource<K, V> extends StatefulSource<K, V> {
    /** The header in which {@link Builder#build()} puts the topic that the connector meant a record for. */
    public static final String TOPIC_HEADER = "connect.topic";

    private final ConnectorSpec<SourceConnector> spec;
    private final int maxTasks;
    private final CheckedFunction<SourceRecord, Message<K, V>> toMessage;
    private final Duration shutdownTimeout;

    private ConnectSource(
            ConnectorSpec<SourceConnector> spec,
            Builder builder,
            Serde<K> keys,
            Serde<V> values,
            CheckedFunction<SourceRecord, Message<K, V>> toMessage) {
        super(Topic.of(spec.name(), keys, values));
        this.spec = spec;
        this.maxTasks = builder.maxTasks();
        this.toMessage = toMessage;
        this.shutdownTimeout = builder.shutdownTimeout;
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public boolean isFinite() {
        return false;
    }

    @Override
    public void open() {
        spec.validate();
    }

    @Override
    public void run(SourceContext<K, V> context) throws InterruptedException {
        try (ConnectorSpec.Scope scope = spec.enter();
                Transforms<SourceRecord> transforms = new Transforms<>(spec)) {
            Offsets offsets = new Offsets(context);
            BatchWriter<K, V> writer = new BatchWriter<>(spec, transforms, toMessage, offsets, context);
            new SourceWorker(spec, maxTasks, shutdownTimeout, offsets, writer, context).run();
        }
    }

    @Override
    public Duration shutdownTimeout() {
        return shutdownTimeout;
    }

    /** Needs a name and a connector. Both may come among the properties, as {@code name} and {@code connector.class}. */
    public static final class Builder {
        private final Map<String, String> properties = new HashMap<>();
        private @Nullable Class<? extends SourceConnector> type;
        private Duration shutdownTimeout = Duration.ofSeconds(10);

        private Builder() {}

        /** Names the connector, and so the source's topic and stored offsets. */
        public Builder name(String name) {
            return property("name", name);
        }

        public Builder connector(Class<? extends SourceConnector> connectorClass) {
            type = connectorClass;
            return this;
        }

        /** Sets a property of the connector, or {@code tasks.max}, {@code transforms} or {@code predicates}. */
        public Builder property(String name, Object value) {
            properties.put(name, requireNonNull(value, name).toString());
            return this;
        }

        /** Sets several properties, such as those of a connector's properties file. */
        public Builder properties(Map<?, ?> more) {
            more.forEach((name, value) -> property(name.toString(), value));
            return this;
        }

        /** See {@link Source#shutdownTimeout}. The default is 10 s. */
        public Builder shutdownTimeout(Duration timeout) {
            if (timeout.isNegative()) {
                throw new ConfigurationException("Cannot set shutdownTimeout to " + timeout + ": it is negative");
            }
            shutdownTimeout = timeout;
            return this;
        }

        /**
         * Builds a source of rows. A struct or map becomes a row, and any other value the column {@code value}. A key
         * that is not text becomes JSON text.
         */
        public ConnectSource<String, Row> build() {
            return build(Topic.serdeOf(String.class), Topic.serdeOf(Row.class), Rows::toMessage);
        }

        /**
         * Builds a source that makes its messages itself, for instance with a Connect {@code Converter}. The function
         * runs on the source's thread, after the transforms. If it throws, the record goes to the bad-record handler.
         */
        public <K, V> ConnectSource<K, V> build(
                Serde<K> keys, Serde<V> values, CheckedFunction<SourceRecord, Message<K, V>> toMessage) {
            ConnectorSpec<SourceConnector> spec = ConnectorSpec.of(SourceConnector.class, type, properties);
            return new ConnectSource<>(spec, this, keys, values, toMessage);
        }

        private int maxTasks() {
            String count = properties.getOrDefault("tasks.max", "1").strip();
            if (!count.matches("[1-9]\\d{0,8}")) {
                throw new ConfigurationException("Cannot set tasks.max to '" + count + "': give a number from 1 up");
            }
            return Integer.parseInt(count);
        }
    }
}
