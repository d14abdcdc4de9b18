package io.hamilton.sinks.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.streams.data.Row;
import io.hamilton.testkit.SinkContract;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.h2.jdbcx.JdbcConnectionPool;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The plain SQL that other databases get, through a pool, and with columns that are named in upper case. */
class H2ContractTest extends SinkContract {
    private final JdbcConnectionPool pool = JdbcConnectionPool.create("jdbc:h2:mem:" + UUID.randomUUID(), "", "");

    @BeforeEach
    void createTable() throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            statement.execute("CREATE TABLE t (id BIGINT PRIMARY KEY, text VARCHAR(100), amount DOUBLE PRECISION)");
        }
    }

    @AfterEach
    void closePool() {
        pool.dispose();
    }

    @Override
    protected JdbcSink newSink() {
        return JdbcSink.builder().dataSource(pool).table("T").upsertOn("id").build();
    }

    @Override
    protected boolean promisesNoDuplicates() {
        return true;
    }

    @Override
    protected List<Row> written() throws SQLException {
        List<Row> rows = new ArrayList<>();
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery("SELECT * FROM t ORDER BY id")) {
            while (result.next()) {
                rows.add(Row.of("id", result.getObject(1), "text", result.getObject(2), "amount", result.getObject(3)));
            }
        }
        return rows;
    }

    @Test
    void upsertsDeletesAndRefusalsKeepTheirOrderAndTheConnectionGoesBack() throws Exception {
        try (OpenSink sink =
                new OpenSink(JdbcSink.builder().dataSource(pool).table("T").upsertOnKey("id"))) {
            sink.add(1, Row.of("text", "a"))
                    .add(2, Row.of("text", "b"))
                    .add(1, Row.of("amount", 1.5))
                    .add(1, new Row());
            sink.add(3, Row.of("text", "x".repeat(101))).add(2, null).add(4, Row.of("text", null));
            assertThat(sink.flush()).containsOnlyKeys(4L);
            assertThat(pool.getActiveConnections()).isZero();
        }
        assertThat(written())
                .containsExactly(
                        Row.of("id", 1, "text", "a", "amount", 1.5), Row.of("id", 4, "text", null, "amount", null));
    }
}
