package io.hamilton.sinks.influxdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.io.File;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real {@code influxd} on loopback, with authentication on. */
final class InfluxDb1Server implements AutoCloseable {
    static final String PASSWORD = "hunter2 é&:";

    private static final Pattern LISTENING = Pattern.compile("Listening on HTTP.*addr=(127\\.0\\.0\\.1:\\d+)");
    private static final String CONFIG = """
            reporting-enabled = false
            bind-address = "127.0.0.1:0"
            [meta]
            dir = "meta"
            [data]
            dir = "data"
            wal-dir = "wal"
            [monitor]
            store-enabled = false
            [http]
            bind-address = "127.0.0.1:0"
            auth-enabled = true
            log-enabled = false
            """;

    private final HttpClient client = HttpClient.newHttpClient();
    private final Process process;
    private String url = "";
    private int databases;

    InfluxDb1Server(Path folder) throws Exception {
        Path log = folder.resolve("log");
        Files.writeString(folder.resolve("config"), CONFIG);
        process = new ProcessBuilder("influxd", "run", "-config", "config")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            url = "http://"
                    + await().atMost(Duration.ofSeconds(60))
                            .until(() -> LISTENING.matcher(Files.readString(log)), Matcher::find)
                            .group(1);
            query("CREATE USER ann WITH PASSWORD '" + PASSWORD + "' WITH ALL PRIVILEGES");
        } catch (Exception | AssertionError e) {
            close();
            throw e;
        }
    }

    static boolean isInstalled() {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv("PATH"))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, "influxd")));
    }

    /** Creates the database that later sinks and queries use. */
    void useNewDatabase() throws Exception {
        databases++;
        query("CREATE DATABASE \"" + database() + "\"");
    }

    String database() {
        return "test & " + databases;
    }

    InfluxDb1Sink.Builder sink() {
        return InfluxDb1Sink.builder()
                .url(url)
                .credentials("ann", PASSWORD)
                .database(database())
                .measurement("m");
    }

    /** Returns a row for each point, with its measurement as {@code name} and its tags under {@code tags}. */
    List<Row> query(String statement) throws Exception {
        String form =
                "epoch=ns&db=" + URLEncoder.encode(database(), UTF_8) + "&q=" + URLEncoder.encode(statement, UTF_8);
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + "/query"))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form));
        Credential.basic("ann", PASSWORD).addTo(request);
        String body = client.send(request.build(), HttpResponse.BodyHandlers.ofString())
                .body();
        assertThat(body).doesNotContain("\"error\":");
        return Json.parse(body, Results.class).results().stream()
                .flatMap(result -> requireNonNullElse(result.series(), List.<Series>of()).stream())
                .flatMap(series -> series.values().stream().map(series::row))
                .toList();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    record Results(List<Result> results) {}

    record Result(List<Series> series) {}

    record Series(String name, Row tags, List<String> columns, List<List<Object>> values) {
        Row row(List<Object> cells) {
            Row row = Row.of("name", name, "tags", tags);
            for (int i = 0; i < cells.size(); i++) {
                row.put(columns.get(i), cells.get(i));
            }
            row.values().removeIf(Objects::isNull);
            return row;
        }
    }
}
