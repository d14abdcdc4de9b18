package io.hamilton.sinks.iceberg;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.error.ConfigurationException;
import java.util.HashMap;
import java.util.Map;
import org.apache.iceberg.PartitionField;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.catalog.SupportsNamespaces;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.exceptions.AlreadyExistsException;
import org.apache.iceberg.exceptions.CommitFailedException;
import org.apache.iceberg.exceptions.NoSuchTableException;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.types.Types.NestedField;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The table that a sink writes to, and what it is to be like if the sink has to create it. */
record TableDefinition(TableIdentifier id, Schema schema, PartitionSpec spec, Map<String, String> properties) {
    private static final Logger LOG = LoggerFactory.getLogger(TableDefinition.class);

    static TableDefinition of(
            TableIdentifier id, @Nullable Schema given, @Nullable PartitionSpec spec, Map<String, String> properties) {
        Schema schema =
                requireNonNullElse(given, spec == null || spec.isUnpartitioned() ? defaultSchema() : spec.schema());
        Map<String, String> all = new HashMap<>();
        // Each commit leaves a metadata file behind, and a stream commits often.
        all.put(TableProperties.METADATA_DELETE_AFTER_COMMIT_ENABLED, "true");
        all.putAll(properties);
        return new TableDefinition(id, schema, spec == null ? defaultSpec(schema) : checked(spec, schema), all);
    }

    Table loadOrCreate(Catalog catalog) {
        try {
            return catalog.loadTable(id);
        } catch (NoSuchTableException missing) {
            createNamespace(catalog);
            try {
                Table created = catalog.createTable(id, schema, spec, properties);
                LOG.info("Created the Iceberg table {} at {}", id, created.location());
                return created;
            } catch (AlreadyExistsException | CommitFailedException anotherInstanceWasFaster) {
                return catalog.loadTable(id);
            }
        }
    }

    private void createNamespace(Catalog catalog) {
        if (id.hasNamespace()
                && catalog instanceof SupportsNamespaces spaces
                && !spaces.namespaceExists(id.namespace())) {
            try {
                spaces.createNamespace(id.namespace());
            } catch (AlreadyExistsException e) {
                LOG.debug("Another instance has created {}", id.namespace(), e);
            }
        }
    }

    private static Schema defaultSchema() {
        return new Schema(
                NestedField.optional(1, RowPolicy.TIMESTAMP, Types.TimestampType.withZone()),
                NestedField.optional(2, RowPolicy.KEY, Types.StringType.get()));
    }

    private static PartitionSpec defaultSpec(Schema schema) {
        return schema.findType(RowPolicy.TIMESTAMP) instanceof Types.TimestampType
                ? PartitionSpec.builderFor(schema).day(RowPolicy.TIMESTAMP).build()
                : PartitionSpec.unpartitioned();
    }

    /** A spec refers to columns by number, so one built for another schema could pick the wrong ones. */
    private static PartitionSpec checked(PartitionSpec spec, Schema schema) {
        for (PartitionField field : spec.fields()) {
            String column = spec.schema().findColumnName(field.sourceId());
            if (!column.equals(schema.findColumnName(field.sourceId()))) {
                throw new ConfigurationException("Cannot partition by '" + column
                        + "': the partitionSpec is for another schema; build it with PartitionSpec.builderFor(schema)");
            }
        }
        return spec;
    }
}
