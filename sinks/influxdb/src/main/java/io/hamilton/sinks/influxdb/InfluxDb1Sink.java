package io.hamilton.sinks.influxdb;

import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBatch;
import java.util.Map;

/**
 * Writes each record as a point to InfluxDB 1.x.
 *
 * <pre>{@code
 * frame.sink(InfluxDb1Sink.builder().url("http://localhost:8086").database("weather").measurement("air").build());
 * }</pre>
 *
 * <p>Values may be rows, maps, records or beans; tombstones are passed over. Delivery is at least once. Throttling and
 * outages become backpressure, and a point that the server will never take goes to the application's bad-record
 * handler. The application's threads share one sink, and write in turn.
 */
public final class InfluxDb1Sink extends BatchingSink<Object, Object> {
    private final PointWriter writer;

    private InfluxDb1Sink(PointWriter writer) {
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

    /** The settings of an {@link InfluxDb1Sink}. */
    public static final class Builder extends InfluxDbSinkBuilder<Builder> {
        private Credential credential = Credential.NONE;
        private String retentionPolicy = "";

        private Builder() {}

        @Override
        Builder self() {
            return this;
        }

        /** Logs in, through a header. By default requests are anonymous. */
        public Builder credentials(String username, String password) {
            credential = Credential.basic(username, password);
            return this;
        }

        /** Writes to a retention policy other than the database's default. */
        public Builder retentionPolicy(String name) {
            retentionPolicy = name;
            return this;
        }

        /** Returns the sink, which checks the address, database and credentials when the application starts. */
        public InfluxDb1Sink build() {
            Map<String, String> query =
                    Map.of("db", databaseName(), "rp", retentionPolicy, "precision", precision().inV1);
            return new InfluxDb1Sink(writer(Version.ONE, "/write", query, credential));
        }
    }
}
