package io.hamilton.sinks.bigquery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.auth.Credentials;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.auth.oauth2.ServiceAccountCredentials;
import com.google.cloud.ServiceOptions;
import com.google.cloud.bigquery.BigQuery;
import com.google.cloud.bigquery.BigQueryException;
import com.google.cloud.bigquery.BigQueryOptions;
import com.google.cloud.bigquery.TableId;
import com.google.cloud.http.HttpTransportOptions;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBackpressureException;
import io.hamilton.streams.sink.SinkBatch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Streams each record into a BigQuery table as a row, at least once. A value may be a row, a map, a record or a bean:
 * each of its fields goes to the column of that name, beside the message's {@code timestamp} and {@code __key}. The
 * dataset, the table and missing columns are created as needed. Tombstones are left out by default.
 *
 * <p>An outage, a rate limit, or a new column that has not reached all of BigQuery is waited out for the {@linkplain
 * Builder#retryTimeout retry timeout}, and then becomes backpressure. A row that BigQuery will never take goes to the
 * bad-record handler, and the others are written. Any number of processing threads may share one sink.
 */
public final class BigQuerySink extends BatchingSink<Object, Object> {
    /** A wrong address should not hold the start up for long. */
    private static final Duration MAX_RETRY_AT_START = Duration.ofSeconds(3);

    private final TableId id;
    private final @Nullable String location;
    private final @Nullable Credentials credentials;
    private final @Nullable String endpoint;
    private final Consumer<BigQueryOptions.Builder> clientSettings;
    private final Layout layout;
    private final Duration ddlTimeout;
    private final Duration insertTimeout;
    private final Duration retryTimeout;
    private volatile @Nullable Destination destination;

    private BigQuerySink(Builder builder) {
        this.id = TableId.of(
                required(builder.projectId, "projectId"),
                required(builder.datasetId, "datasetId"),
                required(builder.tableId, "tableId"));
        this.location = builder.location;
        this.credentials = builder.credentials;
        this.endpoint = builder.endpoint;
        this.clientSettings = builder.clientSettings;
        this.layout = new Layout(
                builder.timestampColumn,
                builder.keyColumn,
                builder.schemaAutoUpdate,
                builder.integersAsFloats,
                builder.keepTombstones);
        this.ddlTimeout = builder.ddlTimeout;
        this.insertTimeout = builder.insertTimeout;
        this.retryTimeout = builder.retryTimeout;
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public void open() throws InterruptedException {
        Credentials chosen = credentials == null ? applicationDefault() : credentials;
        Destination opened = new Destination(id, layout, client(chosen, ddlTimeout), client(chosen, insertTimeout));
        try {
            new Retries(Collections.min(List.of(retryTimeout, MAX_RETRY_AT_START))).run(() -> opened.prepare(location));
        } catch (SinkBackpressureException e) {
            throw opened.failure(String.valueOf(e.getMessage()), e);
        } catch (BigQueryException e) {
            throw opened.explain(e);
        }
        destination = opened;
    }

    @Override
    protected void write(SinkBatch<Object, Object> batch) throws InterruptedException {
        Destination opened = requireNonNull(destination, "The sink is not open");
        try {
            new BatchWriter(opened, layout, retryTimeout, batch).write();
        } catch (BigQueryException e) {
            throw opened.explain(e);
        }
    }

    @Override
    public String toString() {
        return "BigQuerySink[" + Destination.nameOf(id) + "]";
    }

    private BigQuery client(Credentials chosen, Duration timeout) {
        int millis = (int) Math.min(timeout.toMillis(), Integer.MAX_VALUE);
        BigQueryOptions.Builder options = BigQueryOptions.newBuilder()
                .setProjectId(id.getProject())
                .setCredentials(chosen)
                // The sink retries by itself, since rows fail inside replies that the client takes for successes.
                .setRetrySettings(ServiceOptions.getNoRetrySettings())
                .setTransportOptions(HttpTransportOptions.newBuilder()
                        .setConnectTimeout(millis)
                        .setReadTimeout(millis)
                        .build());
        if (endpoint != null) {
            options.setHost(endpoint);
        }
        clientSettings.accept(options);
        return options.build().getService();
    }

    private static Credentials applicationDefault() {
        try {
            return GoogleCredentials.getApplicationDefault();
        } catch (IOException e) {
            throw new ConfigurationException(
                    "Cannot sign in to BigQuery: no credentials were found; set serviceAccountJson or"
                            + " GOOGLE_APPLICATION_CREDENTIALS",
                    e);
        }
    }

    private static String required(@Nullable String value, String option) {
        if (value == null || value.isBlank()) {
            throw new ConfigurationException("Cannot build the BigQuery sink: set its " + option);
        }
        return value;
    }

    /** The settings of a {@link BigQuerySink}. The project, the dataset and the table are required. */
    public static final class Builder {
        private @Nullable String projectId;
        private @Nullable String location;
        private @Nullable String datasetId;
        private @Nullable String tableId;
        private @Nullable Credentials credentials;
        private @Nullable String endpoint;
        private String timestampColumn = "timestamp";
        private String keyColumn = "__key";
        private boolean schemaAutoUpdate = true;
        private boolean integersAsFloats;
        private boolean keepTombstones;
        private Duration ddlTimeout = Duration.ofSeconds(10);
        private Duration insertTimeout = Duration.ofSeconds(10);
        private Duration retryTimeout = Duration.ofSeconds(30);
        private Consumer<BigQueryOptions.Builder> clientSettings = options -> {};

        private Builder() {}

        public Builder projectId(String id) {
            this.projectId = id;
            return this;
        }

        /** Where the dataset is created if it is missing, such as {@code EU}. By default, BigQuery chooses. */
        public Builder location(String location) {
            this.location = location;
            return this;
        }

        public Builder datasetId(String id) {
            this.datasetId = id;
            return this;
        }

        public Builder tableId(String id) {
            this.tableId = id;
            return this;
        }

        /** The text of a service account's key file. By default, Application Default Credentials are used. */
        public Builder serviceAccountJson(String json) {
            try {
                return credentials(
                        ServiceAccountCredentials.fromStream(new ByteArrayInputStream(json.getBytes(UTF_8))));
            } catch (IOException | RuntimeException e) {
                // The cause could quote the private key.
                throw new ConfigurationException(
                        "Cannot read serviceAccountJson: it is not a service account's key; pass the key file's whole text");
            }
        }

        /** Credentials of any other kind. */
        public Builder credentials(Credentials credentials) {
            this.credentials = credentials;
            return this;
        }

        /** The URL of a regional or private endpoint, or of an emulator. */
        public Builder endpoint(String url) {
            if (!url.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~-]*)?")) {
                throw new ConfigurationException("Cannot use the BigQuery endpoint: write it as https://host[:port]");
            }
            this.endpoint = url;
            return this;
        }

        /** Whether to create the dataset, the table and columns. If not, a field without a column is a bad record. Default: true. */
        public Builder schemaAutoUpdate(boolean update) {
            this.schemaAutoUpdate = update;
            return this;
        }

        /** Whether a new column for a whole number is FLOAT64, so that fractions can follow. Default: false. */
        public Builder integersAsFloats(boolean asFloats) {
            this.integersAsFloats = asFloats;
            return this;
        }

        /** Whether a tombstone becomes a row with only its time and key. Default: false, which leaves it out. */
        public Builder keepTombstones(boolean keep) {
            this.keepTombstones = keep;
            return this;
        }

        /** The column for the message's time. Default: {@code timestamp}. */
        public Builder timestampColumn(String name) {
            this.timestampColumn = name;
            return this;
        }

        /** The column for the message's key. Default: {@code __key}. */
        public Builder keyColumn(String name) {
            this.keyColumn = name;
            return this;
        }

        /** How long one request that reads or changes the dataset or the schema may wait. Default: 10 seconds. */
        public Builder ddlTimeout(Duration timeout) {
            this.ddlTimeout = positive(timeout, "ddlTimeout");
            return this;
        }

        /** How long one request that inserts rows may wait. Default: 10 seconds. */
        public Builder insertTimeout(Duration timeout) {
            this.insertTimeout = positive(timeout, "insertTimeout");
            return this;
        }

        /** How long a request is retried before the sink asks for a pause. Default: 30 seconds. */
        public Builder retryTimeout(Duration timeout) {
            this.retryTimeout = positive(timeout, "retryTimeout");
            return this;
        }

        /** Changes the options of Google's client after the sink has set them: its quota project, for example. */
        public Builder configureClient(Consumer<BigQueryOptions.Builder> settings) {
            this.clientSettings = settings;
            return this;
        }

        /** Checks the settings. Nothing connects until the application starts. */
        public BigQuerySink build() {
            return new BigQuerySink(this);
        }

        private static Duration positive(Duration timeout, String option) {
            if (timeout.toMillis() < 1) {
                throw new ConfigurationException("Cannot set " + option + " to " + timeout + ": the least is 1 ms");
            }
            return timeout;
        }
    }
}
