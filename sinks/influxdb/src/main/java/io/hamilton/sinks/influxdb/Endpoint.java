package io.hamilton.sinks.influxdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.hamilton.streams.error.ConfigurationException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** The address that takes writes, and the HTTP client that reaches it. */
final class Endpoint {
    private static final Logger LOG = LoggerFactory.getLogger(Endpoint.class);

    record Transport(
            boolean gzip,
            Duration connectTimeout,
            Duration requestTimeout,
            Consumer<HttpClient.Builder> clientSettings,
            boolean debug) {}

    private final URI address;
    private final Credential credential;
    private final Transport transport;
    private volatile @Nullable HttpClient client;

    Endpoint(URI address, Credential credential, Transport transport) {
        this.address = address;
        this.credential = credential;
        this.transport = transport;
    }

    /** Joins the parts, and leaves out parameters that are empty. */
    @SuppressWarnings("UnusedException") // its message quotes the url, which may hold a password
    static URI address(String url, String path, Map<String, String> query) {
        URI base;
        try {
            base = new URI(url.strip().replaceFirst("/+$", ""));
        } catch (URISyntaxException e) {
            throw badUrl();
        }
        if (!String.valueOf(base.getScheme()).matches("(?i)https?")
                || base.getHost() == null
                || base.getUserInfo() != null
                || base.getQuery() != null
                || base.getFragment() != null) {
            throw badUrl();
        }
        return URI.create(new TreeMap<>(query)
                .entrySet().stream()
                        .filter(parameter -> !parameter.getValue().isEmpty())
                        .map(parameter -> parameter.getKey() + '=' + URLEncoder.encode(parameter.getValue(), UTF_8))
                        .collect(Collectors.joining("&", base + path + '?', "")));
    }

    private static ConfigurationException badUrl() {
        return new ConfigurationException("Cannot use the InfluxDB url: it must look like http://host:8086, with no"
                + " user, password or query; credentials have an option of their own");
    }

    void open() {
        HttpClient.Builder builder =
                HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(transport.connectTimeout());
        transport.clientSettings().accept(builder);
        client = builder.build();
    }

    Reply post(List<byte[]> lines) throws IOException, InterruptedException {
        byte[] body = bodyOf(lines);
        HttpRequest.Builder request = HttpRequest.newBuilder(address)
                .header("Content-Type", "text/plain; charset=utf-8")
                .POST(HttpRequest.BodyPublishers.ofByteArray(body));
        if (transport.gzip()) {
            request.header("Content-Encoding", "gzip");
        }
        credential.addTo(request);
        HttpResponse<String> response = send(request.build());
        Reply reply = new Reply(
                response.statusCode(),
                credential.hideIn(response.body()),
                response.headers().firstValue("Retry-After").orElse(""));
        LOG.atLevel(transport.debug() ? Level.INFO : Level.DEBUG)
                .log("Sent {} points in {} bytes to {}: {}", lines.size(), body.length, this, reply);
        return reply;
    }

    void close() throws Exception {
        HttpClient open = client;
        client = null;
        // Before Java 21 a client cannot be closed, and ends once it is unreachable.
        if (open instanceof AutoCloseable closeable) {
            closeable.close();
        }
    }

    /** A request's own timeout ends with the headers of the reply, so this waits on the whole exchange. */
    private HttpResponse<String> send(HttpRequest request) throws IOException, InterruptedException {
        Future<HttpResponse<String>> exchange =
                requireNonNull(client, "The sink is not open").sendAsync(request, HttpResponse.BodyHandlers.ofString());
        long millis = transport.requestTimeout().toMillis();
        try {
            return exchange.get(millis, TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw new IOException(String.valueOf(e.getCause()), e);
        } catch (TimeoutException e) {
            throw new IOException("no reply within " + millis + " ms", e);
        } finally {
            exchange.cancel(true);
        }
    }

    private byte[] bodyOf(List<byte[]> lines) throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        try (OutputStream out = transport.gzip() ? new GZIPOutputStream(body) : body) {
            for (byte[] line : lines) {
                out.write(line);
            }
        }
        return body.toByteArray();
    }

    @Override
    public String toString() {
        return "InfluxDB at " + address;
    }
}
