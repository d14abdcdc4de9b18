package io.hamilton.sinks.connect;

import static java.util.Objects.requireNonNull;

import io.hamilton.connect.internal.ConnectorSpec;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBatch;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.connect.data.Schema;
import org.apache.kafka.connect.sink.SinkConnector;
import org.jspecify.annotations.Nullable;

/**
 * Runs a Kafka Connect sink connector in this process, at least once, with one task on each instance.
 *
 * <p>At a checkpoint the task gets each partition's records, and the checkpoint commits only after {@code preCommit} has
 * confirmed them all. A retriable error becomes backpressure, a record that the task reports goes to the bad-record
 * handler, and any other error stops the application. Null keys and tombstones are passed on for the connector to judge.
 */
public final class ConnectSink extends BatchingSink<Object, Object> {
    private final ConnectorSpec<SinkConnector> spec;
    private final RecordConverter converter;
    private final Duration flushTimeout;
    private @Nullable SinkWorker worker;

    private ConnectSink(ConnectorSpec<SinkConnector> spec, RecordConverter converter, Duration flushTimeout) {
        this.spec = spec;
        this.converter = converter;
        this.flushTimeout = flushTimeout;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Connectors make ids and file names of offsets, so each record needs one that is its own and survives a replay. */
    @Override
    public Optional<String> offsetTrackingName() {
        return Optional.of(spec.name());
    }

    @Override
    public void open() {
        spec.validate();
        try (ConnectorSpec.Scope scope = spec.enter()) {
            worker = new SinkWorker(spec, converter, flushTimeout);
            worker.open();
        }
    }

    @Override
    protected void write(SinkBatch<Object, Object> batch) throws InterruptedException {
        try (ConnectorSpec.Scope scope = spec.enter()) {
            requireNonNull(worker, "The sink is not open").write(batch);
        }
    }

    @Override
    public void close() {
        try (ConnectorSpec.Scope scope = spec.enter()) {
            if (worker != null) {
                worker.stop();
            }
        } finally {
            worker = null;
        }
    }

    /** Needs a name and a connector. Both may come among the properties, as {@code name} and {@code connector.class}. */
    public static final class Builder {
        private final Map<String, String> properties = new HashMap<>();
        private @Nullable Class<? extends SinkConnector> type;
        private @Nullable Schema keySchema;
        private @Nullable Schema valueSchema;
        private Duration flushTimeout = Duration.ofSeconds(30);

        private Builder() {}

        /** Names the connector, and the internal topic that feeds it. It must stay the same between runs. */
        public Builder name(String name) {
            return property("name", name);
        }

        public Builder connector(Class<? extends SinkConnector> connectorClass) {
            type = connectorClass;
            return this;
        }

        /** Sets a property of the connector, or {@code transforms} or {@code predicates}. */
        public Builder property(String name, Object value) {
            properties.put(name, requireNonNull(value, name).toString());
            return this;
        }

        /** Sets several properties, such as those of a connector's properties file. */
        public Builder properties(Map<?, ?> more) {
            more.forEach((name, value) -> property(name.toString(), value));
            return this;
        }

        /** Gives keys a schema. Text that holds a JSON object fits a struct. */
        public Builder keySchema(Schema schema) {
            keySchema = schema;
            return this;
        }

        /**
         * Gives values a schema, for a connector that needs structs. A value that does not fit is a bad record. By
         * default, objects arrive as maps without a schema.
         */
        public Builder valueSchema(Schema schema) {
            valueSchema = schema;
            return this;
        }

        /** How long the task may take to confirm records before they count as refused. The default is 30 s. */
        public Builder flushTimeout(Duration timeout) {
            if (timeout.isNegative()) {
                throw new ConfigurationException("Cannot set flushTimeout to " + timeout + ": it is negative");
            }
            flushTimeout = timeout;
            return this;
        }

        public ConnectSink build() {
            Map<String, String> complete = new HashMap<>(properties);
            // The pipeline decides what the connector gets, but connectors insist on one of the two.
            if (!complete.containsKey("topics")) {
                complete.putIfAbsent("topics.regex", ".*");
            }
            return new ConnectSink(
                    ConnectorSpec.of(SinkConnector.class, type, complete),
                    new RecordConverter(keySchema, valueSchema),
                    flushTimeout);
        }
    }
}
