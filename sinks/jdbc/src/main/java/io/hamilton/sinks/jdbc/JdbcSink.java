package io.hamilton.sinks.jdbc;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBackpressureException;
import io.hamilton.streams.sink.SinkBatch;
import io.hamilton.streams.sink.SinkRecord;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Inserts, upserts and deletes the rows of an existing table. Each field of a value goes to the column of its name.
 *
 * <pre>{@code
 * frame.sink(JdbcSink.builder().url("jdbc:postgresql://localhost/shop").table("orders").upsertOnKey("id").build());
 * }</pre>
 *
 * <p>Values may be rows, maps, records or beans. Delivery is at least once; a partition's records since the last
 * checkpoint are written in order, in one transaction. A passing failure is retried and then becomes backpressure; a
 * record that the table will never take goes to the application's bad-record handler. The application's threads share
 * one sink, and write in turn.
 */
public final class JdbcSink extends BatchingSink<Object, Object> {
    private static final int RETRIES = 2;
    private static final Duration FIRST_RETRY = Duration.ofMillis(100);
    private static final Duration REST = Duration.ofSeconds(5);

    private final Connections connections;
    private final TableName table;
    private final Changes changes;
    private final int batchSize;

    private JdbcSink(Connections connections, TableName table, Changes changes, int batchSize) {
        this.connections = connections;
        this.table = table;
        this.changes = changes;
        this.batchSize = batchSize;
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public void open() {
        try (Transaction transaction = new Transaction(connections)) {
            transaction.checkUpsert(transaction.describe(table, changes.keyColumns()));
        } catch (SQLException e) {
            throw new ConfigurationException(
                    "Cannot open the table " + table + ": " + Failures.describe(e) + "; " + Failures.remedyAtStart(e),
                    e);
        }
    }

    @Override
    protected void write(SinkBatch<Object, Object> batch) throws InterruptedException {
        for (int retries = 0; ; retries++) {
            boolean committing = false;
            try (Transaction transaction = new Transaction(connections)) {
                List<Refusal> refusals = apply(batch, transaction);
                // Before the commit, so that a record that stops the application leaves nothing to be written twice.
                refusals.forEach(refusal -> batch.reject(refusal.record(), refusal.cause()));
                committing = true;
                transaction.commit();
                return;
            } catch (SQLException e) {
                if (!Failures.isPassing(e)) {
                    throw new HamiltonException("the table " + table + " takes no writes: " + Failures.describe(e), e);
                }
                // Only dropping the checkpoint takes back the rejections, which another attempt would repeat.
                if (committing || retries == RETRIES) {
                    throw new SinkBackpressureException(
                            REST, "the table " + table + " is not available: " + Failures.describe(e), e);
                }
                Thread.sleep(FIRST_RETRY.toMillis() << retries);
            }
        }
    }

    @Override
    public void close() {
        connections.close();
    }

    private List<Refusal> apply(SinkBatch<Object, Object> batch, Transaction transaction)
            throws SQLException, InterruptedException {
        // Read anew each time, so that a column can be added or widened while the application runs.
        Table target = transaction.describe(table, changes.keyColumns());
        List<Refusal> refusals = new ArrayList<>();
        for (List<SinkRecord<Object, Object>> chunk : batch.chunks(batchSize)) {
            List<Change> accepted = new ArrayList<>();
            for (SinkRecord<Object, Object> record : chunk) {
                try {
                    changes.of(record, target).ifPresent(accepted::add);
                } catch (RuntimeException e) {
                    refusals.add(new Refusal(record, e));
                }
            }
            transaction.apply(target, accepted, refusals);
        }
        return refusals;
    }

    /** The settings of a sink. {@link #table}, and {@link #url} or {@link #dataSource}, are required. Not thread-safe. */
    public static final class Builder {
        private final Map<String, String> properties = new HashMap<>();
        private @Nullable String url;
        private @Nullable DataSource dataSource;
        private String schema = "";
        private String table = "";
        private List<String> keyColumns = List.of();
        private boolean keyedByMessage;
        private @Nullable Boolean deleteOnTombstone;
        private boolean ignoreUnknownFields;
        private int batchSize = 1000;
        private Duration timeout = Duration.ofSeconds(30);

        private Builder() {}

        /** The JDBC url. The sink keeps one connection to it. The driver must be on the class path. */
        public Builder url(String jdbcUrl) {
            url = jdbcUrl;
            return this;
        }

        /** The login for the {@link #url}. */
        public Builder credentials(String user, String password) {
            return property("user", user).property("password", password);
        }

        /** A connection property of the driver, for the {@link #url}. */
        public Builder property(String name, String value) {
            properties.put(
                    name, requireNonNull(value, () -> "Cannot set the connection property '" + name + "' to null"));
            return this;
        }

        /** Borrows a connection for each transaction, in place of keeping one to a {@link #url}. */
        public Builder dataSource(DataSource source) {
            dataSource = source;
            return this;
        }

        /** The table's schema, in its exact case. The default is the connection's. */
        public Builder schema(String name) {
            schema = name;
            return this;
        }

        /** The table's name, in its exact case and without quotes or schema. */
        public Builder table(String name) {
            table = name;
            return this;
        }

        /** Updates the row that equals the value in these columns, or inserts one. By default each record is inserted. */
        public Builder upsertOn(String... columns) {
            return upsert(columns, false);
        }

        /**
         * Keeps one row for each message key, which is stored in these columns, and deletes it on a tombstone. For
         * several columns, the key must be an object with a field for each.
         */
        public Builder upsertOnKey(String... columns) {
            return upsert(columns, true);
        }

        /**
         * Whether a tombstone deletes the row whose upsert columns equal its key, or is passed over. By default it
         * deletes with {@link #upsertOnKey} only.
         */
        public Builder deleteOnTombstone(boolean delete) {
            deleteOnTombstone = delete;
            return this;
        }

        /** Whether fields that have no column are left out. By default they make a bad record. */
        public Builder ignoreUnknownFields(boolean ignore) {
            ignoreUnknownFields = ignore;
            return this;
        }

        /** The most records in one JDBC batch. The default is 1,000. */
        public Builder batchSize(int records) {
            if (records < 1) {
                throw new ConfigurationException("Cannot put " + records + " records in a JDBC batch; give 1 or more");
            }
            batchSize = records;
            return this;
        }

        /** How long a statement may take, with its wait for locks, in whole seconds. The default is 30. */
        public Builder statementTimeout(Duration limit) {
            if (limit.toSeconds() < 1 || limit.toDays() > 0) {
                throw new ConfigurationException(
                        "Cannot limit a statement to " + limit + "; give a second or more, and under a day");
            }
            timeout = limit;
            return this;
        }

        /** Returns the sink, which connects and checks the table when the application starts. */
        public JdbcSink build() {
            if (table == null || table.isEmpty()) {
                throw invalid("it has no table; call table(...)");
            }
            boolean deletes = requireNonNullElse(deleteOnTombstone, keyedByMessage);
            if (deletes && keyColumns.isEmpty()) {
                throw invalid("it cannot tell which row a tombstone deletes; call upsertOnKey(...)");
            }
            return new JdbcSink(
                    connections(),
                    new TableName(schema, table),
                    new Changes(keyColumns, keyedByMessage, deletes, ignoreUnknownFields),
                    batchSize);
        }

        private Connections connections() {
            if (url != null && dataSource == null) {
                return Connections.keeping(new Login(url, properties)::connect, timeout);
            }
            if (dataSource != null && url == null && properties.isEmpty()) {
                return Connections.borrowing(dataSource::getConnection, timeout);
            }
            throw invalid(
                    "it needs one way to connect; call either url(...), with any credentials and properties, or dataSource(...)");
        }

        private Builder upsert(String[] columns, boolean fromMessageKey) {
            if (columns.length == 0) {
                throw new ConfigurationException("Cannot upsert on no columns; name those of the primary key");
            }
            keyColumns = List.of(columns);
            keyedByMessage = fromMessageKey;
            return this;
        }

        private static ConfigurationException invalid(String reason) {
            return new ConfigurationException("Cannot build the JDBC sink: " + reason);
        }
    }
}
