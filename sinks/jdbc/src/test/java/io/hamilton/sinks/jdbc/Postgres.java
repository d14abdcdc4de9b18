package io.hamilton.sinks.jdbc;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A real PostgreSQL on loopback, which the tests share and which ends with the JVM. */
final class Postgres {
    static final String PASSWORD = "hunter2";

    private static Postgres shared;

    private final String url;
    private final Connection admin;

    private Postgres() throws IOException, SQLException {
        EmbeddedPostgres server = EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("unix_socket_directories", "")
                .setPGStartupWait(Duration.ofSeconds(60))
                .start();
        url = "jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres";
        admin = connect();
        execute("CREATE USER ann PASSWORD '" + PASSWORD + "'");
        Path rules = Path.of(
                query("SELECT current_setting('hba_file') AS path").get(0).getString("path"));
        Files.writeString(rules, "host all ann 127.0.0.1/32 password\nhost all postgres 127.0.0.1/32 trust\n");
        execute("SELECT pg_reload_conf()");
    }

    /** Returns the server, with no tables. */
    static synchronized Postgres emptied() throws IOException, SQLException {
        if (shared == null) {
            shared = new Postgres();
        }
        shared.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public AUTHORIZATION ann;"
                + " ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO ann");
        return shared;
    }

    String url() {
        return url;
    }

    Connection connect() throws SQLException {
        return DriverManager.getConnection(url, "postgres", "");
    }

    JdbcSink.Builder sink() {
        return JdbcSink.builder().url(url).credentials("ann", PASSWORD).table("t");
    }

    /** Returns a connection that keeps others from the table until it is closed. */
    Connection lockTable() throws SQLException {
        Connection holder = connect();
        holder.setAutoCommit(false);
        try (Statement statement = holder.createStatement()) {
            statement.execute("LOCK TABLE t IN EXCLUSIVE MODE");
        }
        return holder;
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = admin.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Returns the rows as PostgreSQL itself writes them in JSON, with times in UTC. */
    List<Row> query(String sql) throws SQLException {
        execute("SET TIME ZONE 'UTC'");
        List<Row> rows = new ArrayList<>();
        try (Statement statement = admin.createStatement();
                ResultSet result = statement.executeQuery("SELECT to_json(found) FROM (" + sql + ") found")) {
            while (result.next()) {
                rows.add(Json.parse(result.getString(1), Row.class));
            }
        }
        return rows;
    }
}
