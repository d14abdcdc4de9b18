package io.hamilton.sinks.jdbc;

import io.hamilton.streams.error.ConfigurationException;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's columns, and the SQL that changes its rows. Only names that the database gave get into that SQL, quoted. */
final class Table {
    private final String quotedName;
    private final Dialect dialect;
    private final Map<String, TableColumn> columns = new LinkedHashMap<>();
    private final List<TableColumn> keys = new ArrayList<>();

    Table(TableName name, Dialect dialect, ResultSetMetaData description, List<String> keyColumns) throws SQLException {
        this.quotedName = name.quoted(dialect);
        this.dialect = dialect;
        for (int index = 1; index <= description.getColumnCount(); index++) {
            String column = description.getColumnName(index);
            columns.put(
                    column,
                    new TableColumn(
                            column, description.getColumnType(index), ColumnType.of(description, index, dialect)));
        }
        for (String key : keyColumns) {
            TableColumn column = column(key);
            if (column == null) {
                throw new ConfigurationException(
                        "Cannot upsert on '" + key + "': the columns of " + name + " are " + columns());
            }
            keys.add(column);
        }
    }

    Dialect dialect() {
        return dialect;
    }

    Collection<TableColumn> columns() {
        return columns.values();
    }

    List<TableColumn> keys() {
        return keys;
    }

    /** Returns the column of that name, or else the only one that differs from it just in case. */
    @Nullable
    TableColumn column(String field) {
        TableColumn exact = columns.get(field);
        if (exact != null) {
            return exact;
        }
        List<TableColumn> alike = columns().stream()
                .filter(column -> column.name().equalsIgnoreCase(field))
                .toList();
        return alike.size() == 1 ? alike.get(0) : null;
    }

    Sql insert(Collection<TableColumn> given) {
        return new Sql(insertInto(given) + " VALUES (" + join(given, ", ", name -> "?") + ")", List.copyOf(given));
    }

    /** PostgreSQL's upsert. */
    Sql insertOnConflict(Collection<TableColumn> given) {
        List<TableColumn> others = withoutKeys(given);
        String action =
                others.isEmpty() ? "NOTHING" : "UPDATE SET " + join(others, ", ", name -> name + " = EXCLUDED." + name);
        return new Sql(insert(given).text() + onConflictDo() + action, List.copyOf(given));
    }

    /** Changes nothing, but fails in PostgreSQL if the keys have no unique index or the user may not insert. */
    String emptyUpsert() {
        return insertInto(keys) + " OVERRIDING SYSTEM VALUE SELECT " + join(keys, ", ", name -> name) + " FROM "
                + quotedName + " WHERE 1 = 0" + onConflictDo() + "NOTHING";
    }

    /** With nothing but keys to set, it sets those, to learn whether the row exists. */
    Sql update(Collection<TableColumn> given) {
        List<TableColumn> others = withoutKeys(given);
        List<TableColumn> set = others.isEmpty() ? keys : others;
        return new Sql(
                "UPDATE " + quotedName + " SET " + join(set, ", ", name -> name + " = ?") + whereKeysMatch(),
                Stream.concat(set.stream(), keys.stream()).toList());
    }

    Sql delete() {
        return new Sql("DELETE FROM " + quotedName + whereKeysMatch(), keys);
    }

    private String insertInto(Collection<TableColumn> given) {
        return "INSERT INTO " + quotedName + " (" + join(given, ", ", name -> name) + ")";
    }

    private String onConflictDo() {
        return " ON CONFLICT (" + join(keys, ", ", name -> name) + ") DO ";
    }

    private String whereKeysMatch() {
        return " WHERE " + join(keys, " AND ", name -> name + " = ?");
    }

    private List<TableColumn> withoutKeys(Collection<TableColumn> given) {
        return given.stream().filter(column -> !keys.contains(column)).toList();
    }

    private String join(Collection<TableColumn> given, String separator, UnaryOperator<String> ofQuotedName) {
        return given.stream()
                .map(column -> ofQuotedName.apply(dialect.quote(column.name())))
                .collect(Collectors.joining(separator));
    }

    /** A statement, and the column whose cell goes to each of its parameters. */
    record Sql(String text, List<TableColumn> parameters) {}
}
