package io.hamilton.sinks.bigquery;

import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** BigQuery's REST interface on loopback, for the table {@code plant.metrics.readings}, with its documented limits. */
final class FakeBigQuery implements AutoCloseable {
    static final String TOKEN = "good-token";

    private static final String DATASETS = "/bigquery/v2/projects/plant/datasets";
    private static final String TABLE = DATASETS + "/metrics/tables/readings";
    private static final Row REFERENCE = Row.of("projectId", "plant", "datasetId", "metrics", "tableId", "readings");

    /** The names of the requests that came, such as {@code insert}. */
    final List<String> requests = new CopyOnWriteArrayList<>();

    final List<Row> rows = new CopyOnWriteArrayList<>();
    volatile @Nullable Row dataset;
    volatile @Nullable List<Row> columns;

    /** How many inserts go on seeing the old schema, or no table, after a change. */
    volatile int lag;

    private final Map<String, Function<Supplier<Reply>, Reply>> interceptors = new ConcurrentHashMap<>();
    private final Set<String> insertIds = new HashSet<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private @Nullable List<Row> staleColumns;
    private int staleInserts;

    record Reply(int status, Row body) {
        static Reply error(int status, String reason) {
            Row detail = Row.of("reason", reason, "message", reason);
            return new Reply(
                    status, Row.of("error", Row.of("code", status, "message", reason, "errors", List.of(detail))));
        }
    }

    FakeBigQuery() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", this::handle);
        server.setExecutor(threads);
        server.start();
    }

    static Row column(String name, String type) {
        return Row.of("name", name, "type", type);
    }

    String endpoint() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** Stands in for the next requests of a kind. The supplier does what the request asks. */
    void intercept(String request, int times, Function<Supplier<Reply>, Reply> interceptor) {
        AtomicInteger left = new AtomicInteger(times);
        interceptors.put(request, real -> left.getAndDecrement() > 0 ? interceptor.apply(real) : real.get());
    }

    void fail(String request, int times, int status, String reason) {
        intercept(request, times, real -> Reply.error(status, reason));
    }

    List<String> schema() {
        return columns.stream()
                .map(column -> column.get("name") + " " + column.get("type"))
                .toList();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            var headers = exchange.getRequestHeaders();
            InputStream in = exchange.getRequestBody();
            byte[] body =
                    ("gzip".equals(headers.getFirst("Content-Encoding")) ? new GZIPInputStream(in) : in).readAllBytes();
            String method = requireNonNullElse(headers.getFirst("X-HTTP-Method-Override"), exchange.getRequestMethod());
            String name = nameOf(method + " " + exchange.getRequestURI().getPath());
            requests.add(name);
            Reply reply = ("Bearer " + TOKEN).equals(headers.getFirst("Authorization"))
                    ? interceptors.getOrDefault(name, Supplier::get).apply(() -> answer(name, body))
                    : Reply.error(401, "authError");
            byte[] json = Json.toBytes(reply.body());
            exchange.getResponseHeaders().set("Content-Type", "application/json; charset=UTF-8");
            exchange.getResponseHeaders().set("Connection", "close");
            exchange.sendResponseHeaders(reply.status(), json.length);
            exchange.getResponseBody().write(json);
        }
    }

    private static String nameOf(String request) {
        return switch (request) {
            case "GET " + DATASETS + "/metrics" -> "getDataset";
            case "POST " + DATASETS -> "createDataset";
            case "POST " + DATASETS + "/metrics/tables" -> "createTable";
            case "GET " + TABLE -> "getTable";
            case "PATCH " + TABLE -> "patch";
            case "POST " + TABLE + "/insertAll" -> "insert";
            default -> request;
        };
    }

    private synchronized Reply answer(String name, byte[] json) {
        if (json.length > 10_000_000) {
            return Reply.error(400, "invalid");
        }
        Row body = json.length == 0 ? new Row() : (Row) Json.parse(json);
        Reply notFound = Reply.error(404, "notFound");
        return switch (name) {
            case "getDataset" -> dataset == null ? notFound : new Reply(200, dataset);
            case "createDataset" -> dataset == null ? createDataset(body) : Reply.error(409, "duplicate");
            case "createTable" ->
                dataset == null ? notFound : columns == null ? setSchema(body) : Reply.error(409, "duplicate");
            case "getTable" -> columns == null ? notFound : table();
            case "patch" -> columns == null ? notFound : setSchema(body);
            case "insert" -> insert(objects(body, "rows"));
            default -> notFound;
        };
    }

    private Reply createDataset(Row body) {
        dataset = body;
        return new Reply(200, body);
    }

    private Reply table() {
        return new Reply(
                200, Row.of("type", "TABLE", "tableReference", REFERENCE, "schema", Row.of("fields", columns)));
    }

    private Reply setSchema(Row table) {
        List<Row> next = objects(table.getRow("schema"), "fields");
        long names = next.stream()
                .map(column -> column.getString("name").toLowerCase(Locale.ROOT))
                .distinct()
                .count();
        boolean onlyAddsOptional = columns == null
                || (next.containsAll(columns)
                        && next.stream().allMatch(column -> columns.contains(column) || !isRequired(column)));
        if (names < next.size()
                || !onlyAddsOptional
                || next.stream().anyMatch(c -> c.getString("name").contains("."))) {
            return Reply.error(400, "invalid");
        }
        staleColumns = columns;
        staleInserts = lag;
        columns = next;
        return table();
    }

    private Reply insert(List<Row> entries) {
        List<Row> known = staleInserts-- > 0 ? staleColumns : columns;
        if (known == null) {
            return Reply.error(404, "notFound");
        }
        List<Row> errors = entries.stream()
                .map(entry -> check(entry.getRow("json"), known, ""))
                .toList();
        if (errors.stream().anyMatch(Objects::nonNull)) {
            Row stopped = Row.of("reason", "stopped", "location", "", "message", "");
            List<Row> listed = IntStream.range(0, errors.size())
                    .mapToObj(i -> Row.of("index", i, "errors", List.of(requireNonNullElse(errors.get(i), stopped))))
                    .toList();
            return new Reply(200, Row.of("insertErrors", listed));
        }
        entries.stream()
                .filter(entry -> insertIds.add(entry.getString("insertId")))
                .forEach(entry -> rows.add(entry.getRow("json")));
        return new Reply(200, new Row());
    }

    private static @Nullable Row check(Row row, List<Row> schema, String prefix) {
        for (Row column : schema) {
            if (isRequired(column) && !row.containsKey(column.getString("name"))) {
                return invalid("", "Missing required field: " + column.get("name"));
            }
        }
        for (String name : row.keySet()) {
            Row column = schema.stream()
                    .filter(c -> c.getString("name").equalsIgnoreCase(name))
                    .findAny()
                    .orElse(null);
            if (column == null) {
                return invalid(prefix + name, "no such field: " + prefix + name + ".");
            }
            for (Object value : "REPEATED".equals(column.get("mode")) ? row.getList(name) : List.of(row.get(name))) {
                Row error = value instanceof Row inner && column.containsKey("fields")
                        ? check(inner, objects(column, "fields"), prefix + name + ".")
                        : fits(value, column.getString("type")) ? null : invalid(name, "Cannot convert value");
                if (error != null) {
                    return error;
                }
            }
        }
        return null;
    }

    private static boolean fits(Object value, String type) {
        String text = String.valueOf(value);
        return switch (type) {
            case "INTEGER" -> text.matches("-?\\d+") && !(value instanceof Long whole && whole >= 1L << 53);
            case "FLOAT" -> value instanceof Number || text.matches("NaN|-?Infinity|-?[\\d.]+");
            case "BOOLEAN" -> text.matches("true|false");
            case "TIMESTAMP" -> text.matches("[\\d-]{10}[T ][\\d:]{8}(\\.\\d{1,6})?Z?");
            default -> value instanceof String;
        };
    }

    private static boolean isRequired(Row column) {
        return "REQUIRED".equals(column.get("mode"));
    }

    private static Row invalid(String location, String message) {
        return Row.of("reason", "invalid", "location", location, "message", message);
    }

    private static List<Row> objects(Row parent, String field) {
        return parent.getList(field).stream().map(Row.class::cast).toList();
    }
}
