package io.hamilton.sources.kinesis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.config.LostInput;
import io.hamilton.streams.config.StartPosition;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentialsProvider;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.kinesis.KinesisClient;
import software.amazon.awssdk.services.kinesis.KinesisClientBuilder;

/**
 * Reads a Kinesis data stream, each record once. A message's key is the partition key, and its timestamp the time of
 * arrival at Kinesis.
 *
 * <p>One thread reads the shards in turn, parents before their children, so a key's records keep their order across
 * splits and merges. A wrong stream, address or credential fails at start; throttling and outages are waited out.
 */
public final class KinesisSource<V> extends StatefulSource<String, V> {
    private static final Duration CALL_TIMEOUT = Duration.ofSeconds(30);

    private final Settings settings;
    private final Supplier<KinesisClient> connect;
    private @Nullable KinesisClient client;

    private KinesisSource(Topic<String, V> topic, Settings settings, Supplier<KinesisClient> connect) {
        super(topic);
        this.settings = settings;
        this.connect = connect;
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
        try {
            client = connect.get();
            new DataStream(client, settings.stream()).check();
        } catch (SdkException e) {
            throw DataStream.failure(settings.stream(), e);
        }
    }

    @Override
    public void run(SourceContext<String, V> context) {
        DataStream stream = new DataStream(requireNonNull(client, "The source is not open"), settings.stream());
        RecordCopier<V> copier =
                new RecordCopier<>(settings.stream(), defaultTopic().valueSerde(), context);
        new StreamReader(settings, stream, copier, context).run();
    }

    @Override
    public void close() {
        try (KinesisClient closed = client) {
            client = null;
        }
    }

    @Override
    public Duration shutdownTimeout() {
        return settings.shutdownTimeout();
    }

    /** Needs a stream. The region, credentials and endpoint that are not set come from the AWS SDK's usual places. */
    public static final class Builder {
        private static final int MOST_RECORDS = 10_000;

        private @Nullable String stream;
        private @Nullable String name;
        private @Nullable Region region;
        private @Nullable AwsCredentialsProvider credentials;
        private @Nullable URI endpoint;
        private StartPosition start = StartPosition.EARLIEST;
        private LostInput lostInput = LostInput.FAIL;
        private int maxRecords = 1000;
        private @Nullable Duration commitInterval;
        private Duration pollInterval = Duration.ofSeconds(1);
        private Duration retryBackoff = Duration.ofSeconds(5);
        private Duration shutdownTimeout = Duration.ofSeconds(10);

        private Builder() {}

        /** The name of the stream to read. */
        public Builder stream(String streamName) {
            stream = streamName;
            return this;
        }

        /** Names the source, and so its topic and stored positions. The default is the stream's name. */
        public Builder name(String sourceName) {
            name = sourceName;
            return this;
        }

        /** A region such as {@code eu-west-1}. */
        public Builder region(String id) {
            region = Region.of(id);
            return this;
        }

        public Builder credentials(String accessKeyId, String secretAccessKey) {
            return credentials(StaticCredentialsProvider.create(
                    AwsBasicCredentials.create(accessKeyId.strip(), secretAccessKey.strip())));
        }

        /** Any other credentials, such as those of a role. The source does not close the provider. */
        @SuppressWarnings("UnnecessaryMethodReference") // it keeps the SDK from closing the provider with a client
        public Builder credentials(AwsCredentialsProvider provider) {
            credentials = provider::resolveCredentials;
            return this;
        }

        /** The URL of an emulator or a private endpoint. */
        public Builder endpoint(String url) {
            if (!url.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~-]*)?")) {
                throw new ConfigurationException(
                        "Cannot use the endpoint: it is not a plain http or https URL; give one such as https://host");
            }
            endpoint = URI.create(url);
            return this;
        }

        /** Where a source that has never run starts. The default is the oldest record. */
        public Builder startFrom(StartPosition position) {
            start = requireNonNull(position, "position");
            return this;
        }

        /** What to do when records have expired unread, or the stream was created again. The default is to fail. */
        public Builder onLostInput(LostInput policy) {
            lostInput = requireNonNull(policy, "policy");
            return this;
        }

        /** The most records to take from a shard before the next has its turn. The default is 1000. */
        public Builder maxRecordsPerShard(int count) {
            if (count < 1 || count > MOST_RECORDS) {
                throw new ConfigurationException(
                        "Cannot set maxRecordsPerShard to " + count + ": Kinesis allows 1 to " + MOST_RECORDS);
            }
            maxRecords = count;
            return this;
        }

        /** The time between commits while the source is busy. It always commits before it waits. */
        public Builder commitInterval(Duration interval) {
            commitInterval = positive("commitInterval", interval);
            return this;
        }

        /** How long a shard rests once it is read to its end. The default is 1 s; less than 200 ms counts as 200. */
        public Builder pollInterval(Duration interval) {
            pollInterval = positive("pollInterval", interval);
            return this;
        }

        /** How long a shard rests after throttling or a passing error. The default is 5 s. */
        public Builder retryBackoff(Duration pause) {
            retryBackoff = positive("retryBackoff", pause);
            return this;
        }

        /** See {@link Source#shutdownTimeout}. The default is 10 s. */
        public Builder shutdownTimeout(Duration timeout) {
            shutdownTimeout = positive("shutdownTimeout", timeout);
            return this;
        }

        /** Builds a source of each record's bytes. */
        public KinesisSource<byte[]> build() {
            return build(byte[].class);
        }

        /** Builds a source of a type as {@link Topic#serdeOf} reads it, such as {@code Row} for JSON objects. */
        public <V> KinesisSource<V> build(Class<V> valueType) {
            return build(Topic.serdeOf(valueType));
        }

        /** Builds a source with any Kafka serde, which reads the records and writes the source's own topic. */
        public <V> KinesisSource<V> build(Serde<V> values) {
            if (stream == null || stream.isBlank()) {
                throw new ConfigurationException("Cannot build the source: it has no stream; set one");
            }
            Settings settings = new Settings(
                    stream, start, lostInput, maxRecords, commitInterval, pollInterval, retryBackoff, shutdownTimeout);
            KinesisClientBuilder clients = KinesisClient.builder()
                    .httpClientBuilder(UrlConnectionHttpClient.builder())
                    .overrideConfiguration(calls -> calls.apiCallTimeout(CALL_TIMEOUT));
            Optional.ofNullable(region).ifPresent(clients::region);
            Optional.ofNullable(credentials).ifPresent(clients::credentialsProvider);
            Optional.ofNullable(endpoint).ifPresent(clients::endpointOverride);
            Topic<String, V> topic = Topic.of(requireNonNullElse(name, stream), Topic.serdeOf(String.class), values);
            return new KinesisSource<>(topic, settings, clients::build);
        }

        private static Duration positive(String option, Duration value) {
            if (value.isNegative() || value.isZero()) {
                throw new ConfigurationException("Cannot set " + option + " to " + value + ": it must be positive");
            }
            return value;
        }
    }
}
