package io.hamilton.sinks.influxdb;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.function.CheckedFunction;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The settings that {@link InfluxDb1Sink} and {@link InfluxDb3Sink} share. {@link #url}, {@link #database} and a
 * measurement are required. Functions get a copy of the record's value as a row. Not thread-safe.
 */
public abstract class InfluxDbSinkBuilder<B extends InfluxDbSinkBuilder<B>> {
    private String url = "";
    private String database = "";
    private @Nullable CheckedFunction<Row, String> measurement;
    private Columns fields = new Columns.Listed(List.of());
    private Columns tags = new Columns.Listed(List.of());
    private PointTime time = new PointTime.OfRecord();
    private TimePrecision precision = TimePrecision.MILLISECONDS;
    private boolean allowMissingColumns;
    private boolean metadataTags;
    private boolean integersAsFloats;
    private int batchSize = 1000;
    private boolean gzip = true;
    private boolean debug;
    private Duration requestTimeout = Duration.ofSeconds(10);
    private Duration connectTimeout = Duration.ofSeconds(5);
    private Consumer<HttpClient.Builder> clientSettings = client -> {};

    InfluxDbSinkBuilder() {}

    abstract B self();

    /** The server's scheme, host and port, such as {@code http://localhost:8086}, and any path that a proxy adds. */
    public B url(String address) {
        url = address;
        return self();
    }

    public B database(String name) {
        database = name;
        return self();
    }

    public B measurement(String name) {
        required("measurement", name);
        return measurement(row -> name);
    }

    /** Names each point's measurement. */
    public B measurement(CheckedFunction<Row, String> name) {
        measurement = name;
        return self();
    }

    /** The columns to write as fields. With none, which is the default, that is all but the tags and the time column. */
    public B fields(String... columns) {
        fields = new Columns.Listed(List.of(columns));
        return self();
    }

    /** Like {@link #fields(String...)}, for each record. */
    public B fields(CheckedFunction<Row, ? extends Collection<String>> columns) {
        fields = columns::apply;
        return self();
    }

    /** The columns to write as tags. By default there are none. */
    public B tags(String... columns) {
        tags = new Columns.Listed(List.of(columns));
        return self();
    }

    /** Like {@link #tags(String...)}, for each record. */
    public B tags(CheckedFunction<Row, ? extends Collection<String>> columns) {
        tags = columns::apply;
        return self();
    }

    /** Whether a record may lack a column that is named as a field or tag. By default it is a bad record. */
    public B allowMissingColumns(boolean allow) {
        allowMissingColumns = allow;
        return self();
    }

    /**
     * Takes the time from a column: a whole number in the {@linkplain #timePrecision precision's} unit, RFC 3339 text,
     * or an {@code Instant}, {@code OffsetDateTime} or {@code ZonedDateTime}. The default is the record's timestamp.
     */
    public B time(String column) {
        time = new PointTime.OfColumn(column);
        return self();
    }

    /** Works out the time, in any form that {@link #time(String)} takes. Null stands for the record's timestamp. */
    public B time(CheckedFunction<Row, ? extends @Nullable Object> setter) {
        time = setter::apply;
        return self();
    }

    /** The default is milliseconds. */
    public B timePrecision(TimePrecision unit) {
        precision = unit;
        return self();
    }

    /** Adds the tags {@code __key}, {@code __topic} and {@code __partition}. */
    public B metadataTags(boolean add) {
        metadataTags = add;
        return self();
    }

    /** Writes whole numbers as floats, so that a field can hold 1 in one record and 1.5 in the next. */
    public B integersAsFloats(boolean convert) {
        integersAsFloats = convert;
        return self();
    }

    /** The most points in one request. The default is 1,000. */
    public B batchSize(int points) {
        if (points < 1) {
            throw new ConfigurationException("Cannot send " + points + " points per request; give 1 or more");
        }
        batchSize = points;
        return self();
    }

    /** Whether requests are compressed, as they are by default. */
    public B gzip(boolean compress) {
        gzip = compress;
        return self();
    }

    /** How long a request may take, to the end of its reply. The default is 10 seconds. */
    public B requestTimeout(Duration timeout) {
        requestTimeout = positive(timeout);
        return self();
    }

    /** How long it may take to connect. The default is 5 seconds. */
    public B connectTimeout(Duration timeout) {
        connectTimeout = positive(timeout);
        return self();
    }

    /** Changes the HTTP client's settings, such as its proxy or its trusted certificates. */
    public B configureClient(Consumer<HttpClient.Builder> change) {
        clientSettings = change;
        return self();
    }

    /** Logs each request's size and reply at the level INFO, in place of DEBUG. Credentials are never logged. */
    public B debug(boolean log) {
        debug = log;
        return self();
    }

    final String databaseName() {
        return required("database", database);
    }

    final TimePrecision precision() {
        return precision;
    }

    final PointWriter writer(Version version, String path, Map<String, String> query, Credential credential) {
        if (measurement == null) {
            throw missing("measurement");
        }
        if (fields instanceof Columns.Listed asFields && tags instanceof Columns.Listed asTags) {
            Points.requireApart(asFields.names(), asTags.names());
        }
        return new PointWriter(
                new Points(measurement, fields, tags, time, precision, allowMissingColumns, metadataTags),
                new LineProtocol(version, integersAsFloats),
                new Endpoint(
                        Endpoint.address(required("url", url), path, query),
                        credential,
                        new Endpoint.Transport(gzip, connectTimeout, requestTimeout, clientSettings, debug)),
                version,
                batchSize);
    }

    static String required(String option, @Nullable String value) {
        if (value == null || value.isBlank()) {
            throw missing(option);
        }
        return value;
    }

    private static ConfigurationException missing(String option) {
        return new ConfigurationException(
                "Cannot build the InfluxDB sink: it has no " + option + "; call " + option + "(...)");
    }

    private static Duration positive(Duration timeout) {
        if (timeout.toMillis() < 1) {
            throw new ConfigurationException("Cannot use a timeout of " + timeout + "; give a millisecond or more");
        }
        return timeout;
    }
}
