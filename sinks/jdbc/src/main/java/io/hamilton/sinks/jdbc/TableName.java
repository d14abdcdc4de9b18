package io.hamilton.sinks.jdbc;

/** A table's name as the user gave it. The schema may be empty. */
record TableName(String schema, String name) {

    String quoted(Dialect dialect) {
        return (schema.isEmpty() ? "" : dialect.quote(schema) + '.') + dialect.quote(name);
    }

    @Override
    public String toString() {
        return "'" + (schema.isEmpty() ? "" : schema + '.') + name + "'";
    }
}
