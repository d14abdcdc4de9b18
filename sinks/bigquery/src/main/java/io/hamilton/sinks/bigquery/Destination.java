package io.hamilton.sinks.bigquery;

import static java.util.Objects.requireNonNullElse;

import com.google.cloud.bigquery.BigQuery;
import com.google.cloud.bigquery.BigQueryError;
import com.google.cloud.bigquery.BigQueryException;
import com.google.cloud.bigquery.DatasetId;
import com.google.cloud.bigquery.DatasetInfo;
import com.google.cloud.bigquery.Field;
import com.google.cloud.bigquery.InsertAllRequest;
import com.google.cloud.bigquery.InsertAllRequest.RowToInsert;
import com.google.cloud.bigquery.Schema;
import com.google.cloud.bigquery.StandardSQLTypeName;
import com.google.cloud.bigquery.StandardTableDefinition;
import com.google.cloud.bigquery.Table;
import com.google.cloud.bigquery.TableId;
import com.google.cloud.bigquery.TableInfo;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The table, and its columns as last seen. Its requests throw {@link BigQueryException} and are safe to repeat. */
final class Destination {
    private static final Logger LOG = LoggerFactory.getLogger(Destination.class);
    private static final int NOT_FOUND = 404;
    private static final int ALREADY_EXISTS = 409;

    private final TableId id;
    private final Layout layout;
    private final BigQuery ddl;
    private final BigQuery inserts;
    private final Map<String, Field> columnsByName = Layout.byName();
    private List<Field> columns = List.of();

    /** The two clients differ in their timeouts. */
    Destination(TableId id, Layout layout, BigQuery ddl, BigQuery inserts) {
        this.id = id;
        this.layout = layout;
        this.ddl = ddl;
        this.inserts = inserts;
    }

    static String nameOf(TableId id) {
        return id.getProject() + "." + id.getDataset() + "." + id.getTable();
    }

    /** Finds or creates the table. Looking at the table first lets an account do without rights on the dataset. */
    void prepare(@Nullable String location) {
        if (layout.autoUpdate() && find() == null) {
            DatasetId dataset = DatasetId.of(id.getProject(), id.getDataset());
            if (orNull(NOT_FOUND, () -> ddl.getDataset(dataset)) == null) {
                orNull(
                        ALREADY_EXISTS,
                        () -> ddl.create(DatasetInfo.newBuilder(dataset)
                                .setLocation(location)
                                .build()));
            }
            orNull(
                    ALREADY_EXISTS,
                    () -> ddl.create(TableInfo.of(id, StandardTableDefinition.of(layout.initialSchema()))));
            LOG.info("Created the BigQuery table {}", nameOf(id));
        }
        reload();
        Field time = column(layout.timestampColumn());
        if (time == null ? !layout.autoUpdate() : time.getType().getStandardType() != StandardSQLTypeName.TIMESTAMP) {
            throw misconfigured("it needs a TIMESTAMP column '" + layout.timestampColumn()
                    + "'; add one, or set another timestampColumn");
        }
    }

    void reload() {
        Table table = find();
        if (table == null) {
            throw misconfigured("it does not exist; create it, or start with schemaAutoUpdate(true)");
        }
        remember(table);
    }

    @Nullable
    Field column(String name) {
        return columnsByName.get(name);
    }

    /** Whether the schema has a field at a path such as {@code visits[0].city}. */
    boolean has(String path) {
        List<Field> level = columns;
        for (String name : path.replaceAll("\\[\\d+]", "").split("\\.", -1)) {
            Optional<Field> field = level.stream()
                    .filter(each -> each.getName().equalsIgnoreCase(name))
                    .findAny();
            if (field.isEmpty()) {
                return false;
            }
            level = requireNonNullElse(field.get().getSubFields(), List.of());
        }
        return true;
    }

    /** Adds those of the columns that the table lacks. */
    void addColumns(Collection<Field> wanted) {
        while (true) {
            List<Field> before = columns;
            List<Field> missing = wanted.stream()
                    .filter(field -> column(field.getName()) == null)
                    .toList();
            if (missing.isEmpty()) {
                return;
            }
            Schema grown =
                    Schema.of(Stream.concat(before.stream(), missing.stream()).toList());
            try {
                remember(ddl.update(TableInfo.of(id, StandardTableDefinition.of(grown))));
                LOG.info(
                        "Added the columns {} to {}",
                        missing.stream().map(Field::getName).toList(),
                        nameOf(id));
                return;
            } catch (BigQueryException e) {
                // If someone else has just added a column, this request would have removed it, which BigQuery refuses.
                reload();
                if (columns.equals(before)) {
                    throw e;
                }
            }
        }
    }

    /** Returns the errors by the index of their row. A row that has none is written. */
    Map<Long, List<BigQueryError>> insert(List<RowToInsert> rows) {
        return inserts.insertAll(InsertAllRequest.of(id, rows)).getInsertErrors();
    }

    static boolean isNotFound(BigQueryException failure) {
        return failure.getCode() == NOT_FOUND;
    }

    HamiltonException explain(BigQueryException failure) {
        boolean denied = failure.getCode() == 401 || failure.getCode() == 403;
        String remedy = denied ? "; check the credentials, and that they have roles/bigquery.dataEditor" : "";
        return failure(Retries.describe(failure) + remedy, failure);
    }

    HamiltonException failure(String reason, Throwable cause) {
        return new HamiltonException(action() + reason, cause);
    }

    private ConfigurationException misconfigured(String reason) {
        return new ConfigurationException(action() + reason);
    }

    private String action() {
        return "Cannot use the BigQuery table " + nameOf(id) + " at "
                + ddl.getOptions().getResolvedApiaryHost("bigquery") + ": ";
    }

    private @Nullable Table find() {
        return orNull(NOT_FOUND, () -> ddl.getTable(id));
    }

    private void remember(Table table) {
        if (!(table.getDefinition() instanceof StandardTableDefinition definition)) {
            throw misconfigured("it is of type " + table.getDefinition().getType() + "; name a plain table");
        }
        Schema schema = definition.getSchema();
        columns = schema == null ? List.of() : List.copyOf(schema.getFields());
        columnsByName.clear();
        columns.forEach(column -> columnsByName.put(column.getName(), column));
    }

    private static <T> @Nullable T orNull(int harmlessStatus, Supplier<T> request) {
        try {
            return request.get();
        } catch (BigQueryException e) {
            if (e.getCode() != harmlessStatus) {
                throw e;
            }
            return null;
        }
    }
}
