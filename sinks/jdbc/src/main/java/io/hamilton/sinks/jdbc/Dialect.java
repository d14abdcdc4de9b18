package io.hamilton.sinks.jdbc;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** What differs between databases. All but PostgreSQL get plain SQL. */
record Dialect(String quoteMark, boolean isPostgres) {

    static Dialect of(DatabaseMetaData database) throws SQLException {
        return new Dialect(
                database.getIdentifierQuoteString(),
                database.getDatabaseProductName().equals("PostgreSQL"));
    }

    String quote(String name) {
        return quoteMark + name.replace(quoteMark, quoteMark + quoteMark) + quoteMark;
    }
}
