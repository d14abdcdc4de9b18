package io.hamilton.sources.kinesis;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/** Stands before kinesalite, to do what Kinesis does and the emulator does not: throttle, page, and let things expire. */
final class Gateway implements AutoCloseable {
    private final URI target = Kinesalite.endpoint();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Map<String, Handler> handlers = new ConcurrentHashMap<>();
    private final HttpServer server;

    /** Answers a request, itself or through the emulator. A reply that has a {@code __type} is an error. */
    interface Handler {
        Row answer(Row request, UnaryOperator<Row> emulator);
    }

    Gateway() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::serve);
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    void on(String operation, Handler handler) {
        handlers.put(operation, handler);
    }

    void reset() {
        handlers.clear();
    }

    static Row error(String type) {
        return Row.of("__type", type, "message", "Made up: " + type);
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            String operation =
                    exchange.getRequestHeaders().getFirst("X-Amz-Target").replaceFirst(".*\\.", "");
            Row request = (Row) Json.parse(exchange.getRequestBody().readAllBytes());
            Row reply = handlers.getOrDefault(operation, (asked, emulator) -> emulator.apply(asked))
                    .answer(request, asked -> forward(exchange, asked));
            exchange.getResponseHeaders().set("Content-Type", "application/x-amz-json-1.1");
            exchange.sendResponseHeaders(reply.containsKey("__type") ? 400 : 200, 0);
            exchange.getResponseBody().write(Json.toBytes(reply));
        }
    }

    private Row forward(HttpExchange exchange, Row body) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(target).POST(HttpRequest.BodyPublishers.ofString(body.toString()));
        for (String header : List.of("Content-Type", "Authorization", "X-Amz-Date", "X-Amz-Target")) {
            request.header(header, exchange.getRequestHeaders().getFirst(header));
        }
        return Json.parse(
                http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                        .join()
                        .body(),
                Row.class);
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
