package io.hamilton.sinks.iceberg;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import org.apache.iceberg.FileScanTask;
import org.apache.iceberg.Table;
import org.apache.iceberg.io.CloseableIterable;

/** Reads a table's files with DuckDB, which shares no code with their writer. */
final class TableReader {
    private TableReader() {}

    static List<Row> rows(Table table, Path scratch) throws IOException, SQLException {
        Path folder = Files.createTempDirectory(scratch, "files");
        List<String> locations = dataFiles(table);
        for (int i = 0; i < locations.size(); i++) {
            try (InputStream file = table.io().newInputFile(locations.get(i)).newStream()) {
                Files.copy(file, folder.resolve(i + ".parquet"));
            }
        }
        return locations.isEmpty() ? List.of() : query(folder.resolve("*.parquet"));
    }

    static List<String> dataFiles(Table table) throws IOException {
        List<String> locations = new ArrayList<>();
        try (CloseableIterable<FileScanTask> tasks = table.newScan().planFiles()) {
            tasks.forEach(task -> locations.add(task.file().location()));
        }
        return locations;
    }

    private static List<Row> query(Path files) throws SQLException {
        Properties offline = new Properties();
        offline.setProperty("autoinstall_known_extensions", "false");

        try (Connection duckdb = DriverManager.getConnection("jdbc:duckdb:", offline);
                PreparedStatement select = duckdb.prepareStatement(
                        "SELECT to_json(t)::VARCHAR FROM read_parquet(?, union_by_name = true) t")) {
            try (Statement settings = duckdb.createStatement()) {
                settings.execute("SET TimeZone = 'UTC'");
            }
            select.setString(1, files.toString());
            List<Row> rows = new ArrayList<>();
            try (ResultSet result = select.executeQuery()) {
                while (result.next()) {
                    Row row = Json.parse(result.getString(1), Row.class);
                    row.values().removeIf(Objects::isNull);
                    rows.add(row);
                }
            }
            return rows;
        }
    }
}
