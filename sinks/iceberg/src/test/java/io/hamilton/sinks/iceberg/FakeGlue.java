package io.hamilton.sinks.iceberg;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;

/** The calls of AWS Glue that Iceberg makes, on loopback, with Glue's optimistic locking. */
final class FakeGlue implements AutoCloseable {
    final Set<String> sessionTokens = ConcurrentHashMap.newKeySet();

    private final String accessKeyId;
    private final Set<String> databases = new HashSet<>();
    private final Map<String, Row> tables = new HashMap<>();
    private final Queue<String> updateErrors = new ConcurrentLinkedQueue<>();
    private final HttpServer server;

    FakeGlue(String accessKeyId) throws IOException {
        this.accessKeyId = accessKeyId;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::handle);
        server.start();
    }

    String endpoint() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    void failUpdates(int times, String error) {
        updateErrors.addAll(Collections.nCopies(times, error));
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            var headers = exchange.getRequestHeaders();
            Row request = (Row) Json.parse(exchange.getRequestBody().readAllBytes());
            sessionTokens.add(String.valueOf(headers.getFirst("X-Amz-Security-Token")));
            Row reply = headers.getFirst("Authorization").contains("Credential=" + accessKeyId + "/")
                    ? answer(headers.getFirst("X-Amz-Target").replace("AWSGlue.", ""), request)
                    : error("UnrecognizedClientException");
            byte[] json = Json.toBytes(reply);
            exchange.getResponseHeaders().set("Content-Type", "application/x-amz-json-1.1");
            exchange.getResponseHeaders().set("Connection", "close");
            exchange.sendResponseHeaders(reply.containsKey("__type") ? 400 : 200, json.length);
            exchange.getResponseBody().write(json);
        }
    }

    private Row answer(String call, Row request) {
        Row missing = error("EntityNotFoundException");
        return switch (call) {
            case "CreateDatabase" ->
                databases.add(request.getRow("DatabaseInput").getString("Name"))
                        ? new Row()
                        : error("AlreadyExistsException");
            case "GetDatabase" ->
                databases.contains(request.getString("Name"))
                        ? Row.of("Database", Row.of("Name", request.get("Name")))
                        : missing;
            case "GetTable" -> {
                Row table = tables.get(request.get("DatabaseName") + "." + request.get("Name"));
                yield table == null ? missing : Row.of("Table", table);
            }
            case "CreateTable" ->
                databases.contains(request.getString("DatabaseName"))
                        ? put(request, "AlreadyExistsException")
                        : missing;
            case "UpdateTable" ->
                updateErrors.isEmpty() ? put(request, "ConcurrentModificationException") : error(updateErrors.remove());
            default -> error("InvalidInputException");
        };
    }

    private Row put(Row request, String conflict) {
        Row table = request.getRow("TableInput").set("DatabaseName", request.get("DatabaseName"));
        String name = request.get("DatabaseName") + "." + table.get("Name");
        if (!Objects.equals(tables.getOrDefault(name, new Row()).get("VersionId"), request.get("VersionId"))) {
            return error(conflict);
        }
        tables.put(name, table.set("VersionId", UUID.randomUUID().toString()));
        return new Row();
    }

    private static Row error(String type) {
        return Row.of("__type", type, "Message", type);
    }
}
