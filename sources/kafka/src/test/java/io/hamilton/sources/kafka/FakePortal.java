package io.hamilton.sources.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** The two requests of Quix's portal API that the source makes, for one workspace with one topic. */
final class FakePortal implements AutoCloseable {
    static final String WORKSPACE = "acme-plant-dev";
    static final String TOKEN = "sdk-made-up-token";
    static final String TOPIC = "readings";

    private final HttpServer server;
    private final Map<String, String> answers = new ConcurrentHashMap<>();
    private final AtomicInteger refusals = new AtomicInteger();

    FakePortal(Row broker, String topicId) throws IOException {
        answerForBroker(broker.toString());
        answers.put(
                "/" + WORKSPACE + "/topics/" + TOPIC,
                Row.of("id", topicId, "name", TOPIC).toString());
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
    }

    QuixEnvironmentSource.Builder source() {
        return OriginTopic.quick(QuixEnvironmentSource.builder())
                .portalApi("http://127.0.0.1:" + server.getAddress().getPort() + "/")
                .workspaceId(WORKSPACE)
                .sdkToken(TOKEN)
                .topic(TOPIC);
    }

    void answerForBroker(String body) {
        answers.put("/workspaces/" + WORKSPACE + "/broker/librdkafka", body);
    }

    void beUnavailableFor(int requests) {
        refusals.set(requests);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String body = answers.get(exchange.getRequestURI().getRawPath());
            exchange.getResponseHeaders().set("Connection", "close");
            if (refusals.getAndDecrement() > 0) {
                exchange.sendResponseHeaders(503, -1);
            } else if (!("Bearer " + TOKEN).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                exchange.sendResponseHeaders(401, -1);
            } else if (!"2.0".equals(exchange.getRequestHeaders().getFirst("X-Version"))) {
                exchange.sendResponseHeaders(400, -1);
            } else if (body == null) {
                exchange.sendResponseHeaders(404, -1);
            } else {
                exchange.sendResponseHeaders(200, 0);
                exchange.getResponseBody().write(body.getBytes(UTF_8));
            }
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
