package io.hamilton.sources.kafka;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.topic.Topic;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/**
 * Copies a topic of another Kafka cluster, at least once, and keeps each record's partition, headers and timestamp.
 *
 * <p>Every instance of the application runs it, and a consumer group at the origin shares out the partitions and keeps
 * the position. A wrong address, credential or topic fails at start. A record that the serdes cannot read goes to the
 * bad-record handler.
 */
public final class KafkaReplicatorSource<K, V> extends Replicator<K, V> {

    private KafkaReplicatorSource(Settings settings, Serde<K> keys, Serde<V> values, Origin origin) {
        super(settings, keys, values, () -> origin);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Needs a broker address and a topic. */
    public static final class Builder extends ReplicatorBuilder<Builder> {
        private @Nullable String address;

        private Builder() {}

        @Override
        Builder self() {
            return this;
        }

        /** The origin's brokers, as {@code host:port}, separated by commas. */
        public Builder brokerAddress(String originAddress) {
            address = originAddress;
            return this;
        }

        /** Builds a source of text keys and JSON objects. */
        public KafkaReplicatorSource<String, Row> build() {
            return build(String.class, Row.class);
        }

        /** Builds a source of types as {@link Topic#serdeOf} reads them. {@code byte[]} copies byte for byte. */
        public <K, V> KafkaReplicatorSource<K, V> build(Class<K> keyType, Class<V> valueType) {
            return build(Topic.serdeOf(keyType), Topic.serdeOf(valueType));
        }

        /** Builds a source with any Kafka serdes, which read the origin and write the source's own topic. */
        public <K, V> KafkaReplicatorSource<K, V> build(Serde<K> keys, Serde<V> values) {
            Settings settings = settings();
            Map<String, Object> connection =
                    Map.of(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, required("brokerAddress", address));
            return new KafkaReplicatorSource<>(
                    settings, keys, values, new Origin(settings.topic(), "", connection, settings));
        }
    }
}
