package io.hamilton.sources.kafka;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.topic.Topic;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/**
 * Copies a topic of a Quix Cloud environment, as {@link KafkaReplicatorSource} does. Each time it starts, it asks the
 * portal API for the brokers, the credentials, the certificate and the topic's name in Kafka.
 *
 * <p>It writes no record to the environment, and keeps its position there in a consumer group of its own.
 */
public final class QuixEnvironmentSource<K, V> extends Replicator<K, V> {
    private static final String PORTAL_VARIABLE = "Quix__Portal__Api";
    private static final String PRODUCTION_PORTAL = "https://portal-api.cloud.quix.io";

    private QuixEnvironmentSource(Settings settings, Serde<K> keys, Serde<V> values, QuixPortal portal) {
        super(settings, keys, values, portal::locate);
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Needs a workspace id, an SDK token and a topic, which is named as the portal shows it. */
    public static final class Builder extends ReplicatorBuilder<Builder> {
        private @Nullable String workspace;
        private @Nullable String token;
        private String portal = requireNonNullElse(System.getenv(PORTAL_VARIABLE), PRODUCTION_PORTAL);

        private Builder() {}

        @Override
        Builder self() {
            return this;
        }

        /** The workspace id of the environment to read. */
        public Builder workspaceId(String id) {
            workspace = id;
            return this;
        }

        /** An SDK token of that environment. */
        public Builder sdkToken(String sdkToken) {
            token = sdkToken;
            return this;
        }

        /** The portal API's URL. The default is the variable {@code Quix__Portal__Api}, or else Quix Cloud's own. */
        public Builder portalApi(String url) {
            portal = url;
            return this;
        }

        /** Builds a source of text keys and JSON objects. */
        public QuixEnvironmentSource<String, Row> build() {
            return build(String.class, Row.class);
        }

        /** Builds a source of types as {@link Topic#serdeOf} reads them. {@code byte[]} copies byte for byte. */
        public <K, V> QuixEnvironmentSource<K, V> build(Class<K> keyType, Class<V> valueType) {
            return build(Topic.serdeOf(keyType), Topic.serdeOf(valueType));
        }

        /** Builds a source with any Kafka serdes, which read the origin and write the source's own topic. */
        public <K, V> QuixEnvironmentSource<K, V> build(Serde<K> keys, Serde<V> values) {
            Settings settings = settings();
            return new QuixEnvironmentSource<>(
                    settings,
                    keys,
                    values,
                    new QuixPortal(
                            required("portalApi", portal),
                            required("workspaceId", workspace),
                            required("sdkToken", token),
                            settings));
        }
    }
}
