package io.hamilton.sources.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** An HTTP server on loopback whose answers a test sets by path and query. */
final class FeedServer implements AutoCloseable {
    final List<HttpExchange> requests = new CopyOnWriteArrayList<>();

    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;

    FeedServer() {
        try {
            server =
                    HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                requests.add(exchange);
                handlers.getOrDefault(exchange.getRequestURI().toString(), status(404))
                        .handle(exchange);
            }
        });
        server.start();
    }

    /** A document of source "s" and type "t". Each record is written "id=value". */
    static String document(String next, String... records) {
        List<Row> data = Stream.of(records)
                .map(record -> record.split("=", -1))
                .map(parts -> Row.of(
                        "type",
                        "t",
                        "id",
                        parts[0],
                        "attributes",
                        parts[1].equals("INVALID") ? 7 : Row.of("v", parts[1])))
                .toList();
        return Row.of(
                        "data",
                        data,
                        "links",
                        Row.of("next", next),
                        "meta",
                        Row.of("source", Row.of("name", "s", "type", "t")))
                .toString();
    }

    static HttpHandler body(byte[] body, String... headers) {
        return exchange -> {
            addHeaders(exchange, headers);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        };
    }

    static HttpHandler text(String body, String... headers) {
        return body(body.getBytes(UTF_8), headers);
    }

    static HttpHandler status(int status, String... headers) {
        return exchange -> {
            addHeaders(exchange, headers);
            exchange.sendResponseHeaders(status, -1);
        };
    }

    private static void addHeaders(HttpExchange exchange, String[] headers) {
        for (int i = 0; i < headers.length; i += 2) {
            exchange.getResponseHeaders().add(headers[i], headers[i + 1]);
        }
    }

    void on(String path, HttpHandler handler) {
        handlers.put(path, handler);
    }

    void list(String path, String... records) {
        on(path, text(document(null, records)));
    }

    URI address(String path) {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + path);
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
