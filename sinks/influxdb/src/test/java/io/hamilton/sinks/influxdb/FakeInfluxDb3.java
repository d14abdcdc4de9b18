package io.hamilton.sinks.influxdb;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Both write APIs of InfluxDB 3, as its documentation gives them: tokens, precisions, typed columns, partial writes. */
final class FakeInfluxDb3 implements AutoCloseable {
    static final String TOKEN = "apiv3_hunter2";

    private static final String NAME = "(?:\\\\.|[^\\\\, =])++";
    private static final String VALUE = "\"(?:\\\\.|[^\\\\\"])*+\"|[^, \"]++";
    private static final Pattern PAIR = Pattern.compile("(" + NAME + ")=(" + VALUE + ")");
    private static final Pattern LINE = Pattern.compile(
            "(?<series>(?:\\\\.|[^\\\\ ])++) (?<fields>(?:" + NAME + "=(?:" + VALUE + "),?)++) (?<time>-?\\d+)\n");

    record Request(String target, boolean gzip, String body) {}

    /** Each request that held points. */
    final List<Request> requests = new CopyOnWriteArrayList<>();

    /** Given to the next requests that hold points, in place of the real answer. A status of 0 is a reply that stalls. */
    final Queue<Reply> scripted = new ConcurrentLinkedQueue<>();

    volatile boolean overloaded;
    volatile int maxBodyBytes = 10_000_000;

    private final Map<String, Row> points = new ConcurrentHashMap<>();
    private final Map<String, String> columnTypes = new HashMap<>();
    private final HttpServer server;

    FakeInfluxDb3() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext(
                "/api/v2/write", exchange -> serve(exchange, "bucket=db&(org=.*&)?precision=(ns|us|ms|s)"));
        server.createContext(
                "/api/v3/write_lp", exchange -> serve(exchange, "db=db&precision=(nano|micro|milli|)second"));
        server.createContext("/website", exchange -> send(exchange, new Reply(200, "<html>Welcome</html>", "")));
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    InfluxDb3Sink.Builder sink() {
        return InfluxDb3Sink.builder().url(url()).token(TOKEN).database("db").measurement("m");
    }

    /** The fields of each point. */
    List<Row> points() {
        return List.copyOf(points.values());
    }

    private void serve(HttpExchange exchange, String validQuery) throws IOException {
        boolean gzip = "gzip".equals(exchange.getRequestHeaders().getFirst("Content-Encoding"));
        byte[] body =
                (gzip ? new GZIPInputStream(exchange.getRequestBody()) : exchange.getRequestBody()).readAllBytes();
        String authorization = exchange.getRequestHeaders().getFirst("Authorization");
        if (!("Token " + TOKEN).equals(authorization)) {
            send(exchange, new Reply(401, "not valid: " + authorization, ""));
        } else if (!exchange.getRequestURI().getQuery().matches(validQuery)) {
            send(exchange, new Reply(400, "invalid database name or precision", ""));
        } else if (body.length == 0) {
            send(exchange, new Reply(400, "incoming write was empty", ""));
        } else {
            Request request = new Request(exchange.getRequestURI().toString(), gzip, new String(body, UTF_8));
            requests.add(request);
            send(exchange, scripted.isEmpty() ? answer(request) : scripted.remove());
        }
    }

    private Reply answer(Request request) {
        if (overloaded) {
            return new Reply(429, "too many requests", "30");
        } else if (request.body().length() > maxBodyBytes) {
            return new Reply(413, "too large", "");
        }
        List<Row> errors = new ArrayList<>();
        Matcher line = LINE.matcher(request.body());
        for (int number = 1; line.regionStart() < line.regionEnd(); number++) {
            if (!line.lookingAt()) {
                return new Reply(400, "cannot parse line " + number, "");
            }
            String error = store(line);
            if (error != null) {
                errors.add(Row.of("line_number", number, "error_message", error));
            }
            line.region(line.end(), line.regionEnd());
        }
        if (errors.isEmpty()) {
            return new Reply(204, "", "");
        }
        Row reply = request.target().startsWith("/api/v3")
                ? Row.of("error", "partial write", "data", errors)
                : Row.of("code", "invalid", "message", errors.get(0).get("error_message"));
        return new Reply(400, reply.toString(), "");
    }

    private String store(Matcher line) {
        Row fields = new Row();
        for (Matcher pair = PAIR.matcher(line.group("fields")); pair.find(); ) {
            String name = unescape(pair.group(1));
            String text = pair.group(2);
            String type = text.startsWith("\"") ? "string" : text.endsWith("i") ? "integer" : "float";
            String expected = columnTypes.computeIfAbsent(name, first -> type);
            if (!expected.equals(type)) {
                return "invalid column type for column '" + name + "', expected " + expected + ", got " + type;
            }
            fields.put(
                    name,
                    switch (type) {
                        case "string" -> unescape(text.substring(1, text.length() - 1));
                        case "integer" -> Long.valueOf(text.substring(0, text.length() - 1));
                        default -> Double.valueOf(text);
                    });
        }
        points.computeIfAbsent(line.group("series") + ' ' + line.group("time"), id -> new Row())
                .putAll(fields);
        return null;
    }

    private static String unescape(String text) {
        return text.replaceAll("\\\\(.)", "$1");
    }

    private static void send(HttpExchange exchange, Reply reply) throws IOException {
        if (reply.status() == 0) {
            exchange.sendResponseHeaders(200, 1);
            exchange.getResponseBody().flush();
            return;
        }
        byte[] body = reply.body().getBytes(UTF_8);
        if (!reply.retryAfter().isEmpty()) {
            exchange.getResponseHeaders().add("Retry-After", reply.retryAfter());
        }
        exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
        if (body.length > 0) {
            exchange.getResponseBody().write(body);
        }
        exchange.close();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
