package io.hamilton.sinks.influxdb;

import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBatch;
import java.util.Map;

/**
 * Writes each record as a point to InfluxDB 3.
 *
 * <pre>{@code
 * frame.sink(InfluxDb3Sink.builder().url(url).token(token).database("weather").measurement("air").build());
 * }</pre>
 *
 * <p>Values may be rows, maps, records or beans; tombstones are passed over. Delivery is at least once. Throttling and
 * outages become backpressure, and a point that the server will never take goes to the application's bad-record
 * handler. The application's threads share one sink, and write in turn.
 */
public final class InfluxDb3Sink extends BatchingSink<Object, Object> {
    private final PointWriter writer;

    private InfluxDb3Sink(PointWriter writer) {
        this.writer = writer;
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public void open() throws InterruptedException {
        writer.open();
    }

    @Override
    protected void write(SinkBatch<Object, Object> batch) throws InterruptedException {
        writer.write(batch);
    }

    @Override
    public void close() throws Exception {
        writer.close();
    }

    /** The settings of an {@link InfluxDb3Sink}. */
    public static final class Builder extends InfluxDbSinkBuilder<Builder> {
        private Credential credential = Credential.NONE;
        private String organization = "";
        private boolean nativeApi;

        private Builder() {}

        @Override
        Builder self() {
            return this;
        }

        /** The access token. By default requests are anonymous. */
        public Builder token(String token) {
            credential = Credential.token(required("token", token));
            return this;
        }

        /** The organization's name or id, for the editions that have one. */
        public Builder organization(String nameOrId) {
            organization = nameOrId;
            return this;
        }

        /**
         * Writes to {@code /api/v3/write_lp}, which Core and Enterprise have, and whose replies name the points that
         * they refuse. The default is {@code /api/v2/write}, which every edition has.
         */
        public Builder nativeApi(boolean use) {
            nativeApi = use;
            return this;
        }

        /** Returns the sink, which checks the address and token when the application starts. */
        public InfluxDb3Sink build() {
            Map<String, String> query = nativeApi
                    ? Map.of("db", databaseName(), "precision", precision().inV3)
                    : Map.of("bucket", databaseName(), "org", organization, "precision", precision().inV2);
            return new InfluxDb3Sink(
                    writer(Version.THREE, nativeApi ? "/api/v3/write_lp" : "/api/v2/write", query, credential));
        }
    }
}
