package io.hamilton.sinks.jdbc;

/**
 * A column, as the database describes it.
 *
 * @param sqlType one of {@link java.sql.Types}
 */
record TableColumn(String name, int sqlType, ColumnType type) {
    @Override
    public String toString() {
        return name;
    }
}
