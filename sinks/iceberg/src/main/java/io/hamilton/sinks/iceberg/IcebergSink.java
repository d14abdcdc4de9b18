package io.hamilton.sinks.iceberg;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBatch;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.catalog.TableIdentifier;
import org.jspecify.annotations.Nullable;

/**
 * Appends records to an Apache Iceberg table as Parquet files, exactly once: each snapshot notes the offsets that it
 * holds, so a replay adds no row twice and skips none. A value may be a row, a map, a record or a bean, and each of its
 * fields goes to the column of that name. The table and missing columns are created as needed. Tombstones are left out
 * by default.
 *
 * <p>A conflict with another writer is retried, and an outage becomes backpressure. A record that does not fit the
 * table goes to the bad-record handler. Any number of processing threads and instances may write to one table.
 */
public final class IcebergSink extends BatchingSink<Object, Object> {
    private final String name;
    private final TableDefinition definition;
    private final RowPolicy policy;
    private final Supplier<Catalog> connector;
    private final boolean ownsCatalog;
    private volatile @Nullable Catalog catalog;
    private volatile @Nullable Table table;

    private IcebergSink(Builder builder, TableDefinition definition, Supplier<Catalog> connector) {
        this.name = requireNonNullElse(builder.name, definition.id().toString());
        this.definition = definition;
        this.policy = new RowPolicy(builder.schemaAutoUpdate, builder.integersAsFloats, builder.keepTombstones);
        this.connector = connector;
        this.ownsCatalog = builder.ownsCatalog;
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public Optional<String> offsetTrackingName() {
        return Optional.of(name);
    }

    @Override
    public void open() {
        try {
            Catalog connected = connector.get();
            catalog = connected;
            table = definition.loadOrCreate(connected);
        } catch (RuntimeException e) {
            throw new HamiltonException(
                    "Cannot open the Iceberg table " + definition.id() + ": " + Failures.describe(e), e);
        }
    }

    @Override
    protected void write(SinkBatch<Object, Object> batch) throws InterruptedException {
        new BatchAppend(requireNonNull(table, "The sink is not open"), name, policy, batch).run();
    }

    @Override
    public void close() throws IOException {
        try (Closeable owned = ownsCatalog && catalog instanceof Closeable closeable ? closeable : null) {
            catalog = null;
            table = null;
        }
    }

    @Override
    public String toString() {
        return "IcebergSink[" + definition.id() + "]";
    }

    /** The settings of an {@link IcebergSink}. The table's name and a catalog are required. */
    public static final class Builder {
        private final Map<String, String> tableProperties = new HashMap<>();
        private @Nullable String tableName;
        private @Nullable String name;
        private @Nullable Supplier<Catalog> connector;
        private @Nullable Schema schema;
        private @Nullable PartitionSpec partitionSpec;
        private boolean ownsCatalog;
        private boolean schemaAutoUpdate = true;
        private boolean integersAsFloats;
        private boolean keepTombstones;

        private Builder() {}

        /** The table with its namespace, such as {@code metrics.readings}. Both are created if they are missing. */
        public Builder table(String name) {
            this.tableName = name;
            return this;
        }

        /** Uses AWS Glue and S3. The sink connects when the application starts, and disconnects when it ends. */
        public Builder catalog(AwsGlue glue) {
            this.connector = glue::connect;
            this.ownsCatalog = true;
            return this;
        }

        /** Uses any other catalog, which must be initialized. It is the caller's to close. */
        public Builder catalog(Catalog catalog) {
            this.connector = () -> catalog;
            this.ownsCatalog = false;
            return this;
        }

        /**
         * The schema of a table that the sink creates. The default is the message's {@code _timestamp} and {@code _key};
         * the sink fills those two in any table that has them.
         */
        public Builder schema(Schema schema) {
            this.schema = schema;
            return this;
        }

        /** The partitions of a table that the sink creates. Default: the day of {@code _timestamp}, if there is one. */
        public Builder partitionSpec(PartitionSpec spec) {
            this.partitionSpec = spec;
            return this;
        }

        /** A property of a table that the sink creates, such as {@code write.parquet.compression-codec}. */
        public Builder tableProperty(String name, String value) {
            tableProperties.put(name, value);
            return this;
        }

        /** Whether to add columns for new fields. If not, a field without a column is a bad record. Default: true. */
        public Builder schemaAutoUpdate(boolean update) {
            this.schemaAutoUpdate = update;
            return this;
        }

        /** Whether a new column for a whole number is a double, so that fractions can follow. Default: false. */
        public Builder integersAsFloats(boolean asFloats) {
            this.integersAsFloats = asFloats;
            return this;
        }

        /** Whether a tombstone becomes a row with only its time and key. Default: false, which leaves it out. */
        public Builder keepTombstones(boolean keep) {
            this.keepTombstones = keep;
            return this;
        }

        /**
         * The name under which offsets are kept. It must stay the same between runs, and be unique in the application.
         * Default: the table's name.
         */
        public Builder name(String name) {
            this.name = name;
            return this;
        }

        /** Checks the settings. Nothing connects until the application starts. */
        public IcebergSink build() {
            if (tableName == null || Stream.of(tableName.split("\\.", -1)).anyMatch(String::isBlank)) {
                throw new ConfigurationException("Cannot build the Iceberg sink: set its table, as namespace.table");
            } else if (connector == null) {
                throw new ConfigurationException("Cannot build the Iceberg sink: set its catalog");
            }
            TableIdentifier id = TableIdentifier.parse(tableName);
            return new IcebergSink(this, TableDefinition.of(id, schema, partitionSpec, tableProperties), connector);
        }
    }
}
