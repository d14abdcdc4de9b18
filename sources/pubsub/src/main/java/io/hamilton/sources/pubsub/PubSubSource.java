package io.hamilton.sources.pubsub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.auth.Credentials;
import com.google.cloud.pubsub.v1.Subscriber;
import com.google.protobuf.Timestamp;
import com.google.pubsub.v1.PubsubMessage;
import com.google.pubsub.v1.SubscriptionName;
import com.google.pubsub.v1.TopicName;
import io.hamilton.sources.pubsub.internal.Connection;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.topic.Topic;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/**
 * Copies the messages of a Google Cloud Pub/Sub subscription to Kafka, at least once: a message is acknowledged only
 * after Kafka has committed it, and its deadline is extended until then. Every instance of the application reads, and
 * Pub/Sub shares the messages out. The source never ends by itself.
 *
 * <p>The ordering key becomes the key, the time of publication the timestamp, and the attributes the headers, to which
 * {@code pubsub.message_id} is added. Data that cannot be read as {@code V} goes to the bad-record handler.
 */
public final class PubSubSource<V> extends Source<String, V> {
    /** Pub/Sub holds a key's next messages back until those before are acknowledged, so a lull is worth a commit. */
    private static final Duration LULL = Duration.ofMillis(50);

    private static final Duration IDLE_WAIT = Duration.ofMillis(500);

    private final Subscription subscription;
    private final Supplier<Connection> connector;
    private final Consumer<Subscriber.Builder> subscriberSettings;
    private final int commitEvery;
    private final Duration commitInterval;
    private final Duration shutdownTimeout;
    private @Nullable Connection connection;

    private PubSubSource(Builder builder, Subscription subscription, Serde<V> serde) {
        super(Topic.of(
                requireNonNullElse(builder.name, subscription.sourceName()), Topic.serdeOf(String.class), serde));
        String endpoint = builder.endpoint;
        String emulator = builder.emulator;
        Credentials credentials = builder.credentials;
        this.subscription = subscription;
        this.connector = () -> Connection.open(endpoint, emulator, credentials);
        this.subscriberSettings = builder.subscriberSettings;
        this.commitEvery = builder.commitEvery;
        this.commitInterval = builder.commitInterval;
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
    public boolean isParallel() {
        return true;
    }

    @Override
    public Duration shutdownTimeout() {
        return shutdownTimeout;
    }

    @Override
    public void open() throws IOException {
        connection = connector.get();
        subscription.prepare(connection);
    }

    @Override
    public void run(SourceContext<String, V> context) throws InterruptedException {
        Connection opened = requireNonNull(connection, "The source is not open");
        try (Inbox inbox = new Inbox(subscription, opened, commitEvery, shutdownTimeout, subscriberSettings)) {
            while (context.isRunning()) {
                PubsubMessage first = inbox.take(IDLE_WAIT);
                if (first != null) {
                    copyBatch(first, inbox, context);
                    context.flush();
                    inbox.acknowledgeTaken();
                } else if (!context.sleep(Duration.ZERO)) {
                    return;
                }
            }
        }
    }

    private void copyBatch(PubsubMessage first, Inbox inbox, SourceContext<String, V> context)
            throws InterruptedException {
        long start = System.nanoTime();
        PubsubMessage message = first;
        for (int copied = 1; message != null; copied++) {
            copy(message, context);
            boolean due = copied >= commitEvery || System.nanoTime() - start >= commitInterval.toNanos();
            message = due || !context.isRunning() ? null : inbox.take(LULL);
        }
    }

    private void copy(PubsubMessage message, SourceContext<String, V> context) {
        byte[] data = message.getData().toByteArray();
        Supplier<String> place = () -> "message " + message.getMessageId() + " of " + subscription.name();
        context.setPlace(place);
        V value;
        try {
            value = defaultTopic().valueSerde().deserializer().deserialize(name(), data);
        } catch (RuntimeException e) {
            context.reject(data, new HamiltonException(place.get() + " has unreadable data: " + e.getMessage(), e));
            return;
        }
        Timestamp published = message.getPublishTime();
        context.produce(new Message<>(
                message.getOrderingKey().isEmpty() ? null : message.getOrderingKey(),
                value,
                Instant.ofEpochSecond(published.getSeconds(), published.getNanos())
                        .toEpochMilli(),
                headersOf(message)));
    }

    private static MessageHeaders headersOf(PubsubMessage message) {
        Map<String, String> attributes = new TreeMap<>(message.getAttributesMap());
        attributes.put("pubsub.message_id", message.getMessageId());
        Headers headers = new RecordHeaders();
        attributes.forEach((name, text) -> headers.add(name, text.getBytes(UTF_8)));
        return MessageHeaders.copyOf(headers);
    }

    @Override
    public void close() {
        try (Connection closed = connection) {
            connection = null;
        }
    }

    /** The settings of a {@link PubSubSource}. The project and the subscription are required. */
    public static final class Builder {
        private @Nullable String name;
        private @Nullable String projectId;
        private @Nullable String topicId;
        private @Nullable String subscriptionId;
        private @Nullable Credentials credentials;
        private @Nullable String endpoint;
        private @Nullable String emulator;
        private boolean createSubscription;
        private boolean enableMessageOrdering;
        private int commitEvery = 100;
        private Duration commitInterval = Duration.ofSeconds(5);
        private Duration shutdownTimeout = Duration.ofSeconds(10);
        private Consumer<Subscriber.Builder> subscriberSettings = subscriber -> {};

        private Builder() {}

        /** The source's name, which is part of its topic's. Default: {@code pubsub-<subscription id>}. */
        public Builder name(String name) {
            this.name = name;
            return this;
        }

        public Builder projectId(String id) {
            this.projectId = id;
            return this;
        }

        /** The topic's id, not its path. It is needed to create the subscription; one that exists must belong to it. */
        public Builder topicId(String id) {
            this.topicId = id;
            return this;
        }

        /** The subscription's id, not its path. */
        public Builder subscriptionId(String id) {
            this.subscriptionId = id;
            return this;
        }

        /** The text of a service account's key file. By default, Application Default Credentials are used. */
        public Builder serviceAccountJson(String json) {
            return credentials(Connection.serviceAccount(json));
        }

        /** Credentials of any other kind. */
        public Builder credentials(Credentials credentials) {
            this.credentials = credentials;
            return this;
        }

        /** The {@code host:port} of a regional or private endpoint, which is reached over TLS. */
        public Builder endpoint(String address) {
            this.endpoint = address;
            return this;
        }

        /** The {@code host:port} of an emulator, reached without TLS or credentials. Default: {@code PUBSUB_EMULATOR_HOST}. */
        public Builder emulator(String address) {
            this.emulator = address;
            return this;
        }

        /** Whether to create the subscription if it is missing. It gets what is published from then on. Default: false. */
        public Builder createSubscription(boolean create) {
            this.createSubscription = create;
            return this;
        }

        /** Whether a subscription that the source creates delivers each ordering key in order. Default: false. */
        public Builder enableMessageOrdering(boolean ordered) {
            this.enableMessageOrdering = ordered;
            return this;
        }

        /** The most messages between two commits. Default: 100. */
        public Builder commitEvery(int messages) {
            check(messages > 0, "commitEvery is " + messages + "; make it at least 1");
            this.commitEvery = messages;
            return this;
        }

        /** The longest time between two commits while messages keep coming. Default: 5 seconds. */
        public Builder commitInterval(Duration interval) {
            check(interval.toMillis() > 0, "commitInterval is " + interval + "; make it at least 1 ms");
            this.commitInterval = interval;
            return this;
        }

        /** How long a graceful stop may take. Default: 10 seconds. */
        public Builder shutdownTimeout(Duration timeout) {
            check(timeout.toMillis() > 0, "shutdownTimeout is " + timeout + "; make it at least 1 ms");
            this.shutdownTimeout = timeout;
            return this;
        }

        /** Changes Google's subscriber after the source has set it up: its flow control or extensions, for example. */
        public Builder configureSubscriber(Consumer<Subscriber.Builder> settings) {
            this.subscriberSettings = settings;
            return this;
        }

        /** A source of each message's data as it is. Nothing connects until the application starts. */
        public PubSubSource<byte[]> build() {
            return build(byte[].class);
        }

        /** A source that reads the data with {@link Topic#serdeOf}: JSON as a {@code Row} or a record, for example. */
        public <V> PubSubSource<V> build(Class<V> type) {
            return build(Topic.serdeOf(type));
        }

        /** A source that reads the data with the given serde. */
        public <V> PubSubSource<V> build(Serde<V> serde) {
            String project = plainId(projectId, "projectId");
            Subscription subscription = new Subscription(
                    SubscriptionName.of(project, plainId(subscriptionId, "subscriptionId")),
                    topicId == null && !createSubscription ? null : TopicName.of(project, plainId(topicId, "topicId")),
                    createSubscription,
                    enableMessageOrdering);
            return new PubSubSource<>(this, subscription, serde);
        }

        private static String plainId(@Nullable String id, String option) {
            String given = requireNonNullElse(id, "");
            check(
                    !given.isBlank() && !given.contains("/"),
                    option + " is missing or is a path; set it to the plain id");
            return given;
        }

        private static void check(boolean condition, String problem) {
            if (!condition) {
                throw new ConfigurationException("Cannot build the Pub/Sub source: " + problem);
            }
        }
    }
}
