package io.hamilton.sources.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.JsonException;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Finds a topic and its cluster through the portal API of Quix Cloud. */
final class QuixPortal {
    private static final Pattern BASE_URL = Pattern.compile("https?://[\\w.\\[\\]:-]+(/[\\w./~%-]*)?");
    private static final Pattern HEADER_VALUE = Pattern.compile("\\p{Graph}+");
    private static final int ATTEMPTS = 4;
    private static final long FIRST_PAUSE_MILLIS = 200;

    private final String base;
    private final String workspace;
    private final String token;
    private final Settings settings;

    QuixPortal(String base, String workspace, String token, Settings settings) {
        // Neither is quoted: a URL may hold a password, and the HTTP client would print a header that it refuses.
        if (!BASE_URL.matcher(base).matches()) {
            throw new ConfigurationException(
                    "Cannot use the portalApi: it is not a plain http or https URL; give one such as https://host");
        } else if (!HEADER_VALUE.matcher(token).matches()) {
            throw new ConfigurationException(
                    "Cannot use the sdkToken: it holds spaces or characters outside ASCII; copy it again");
        }
        this.base = base.replaceFirst("/+$", "");
        this.workspace = workspace;
        this.token = token;
        this.settings = settings;
    }

    Origin locate() {
        HttpClient http = HttpClient.newHttpClient();
        Row broker = get(http, "the brokers", "/workspaces/" + encode(workspace) + "/broker/librdkafka");
        String what = "topic '" + settings.topic() + "'";
        Row topic = get(http, what, "/" + encode(workspace) + "/topics/" + encode(settings.topic()));
        // Groups in an environment start with its id.
        return new Origin(field(topic, "id"), workspace + "-", connection(broker), settings);
    }

    /** Translates librdkafka's settings to those of the Java client. */
    private Map<String, Object> connection(Row broker) {
        Map<String, Object> properties = new HashMap<>();
        properties.put("bootstrap.servers", field(broker, "bootstrap.servers"));
        // Quix's own client renews connections and metadata this often.
        properties.put("connections.max.idle.ms", 180_000);
        properties.put("metadata.max.age.ms", 180_000);
        String protocol = has(broker, "security.protocol") ? upper(field(broker, "security.protocol")) : "PLAINTEXT";
        properties.put("security.protocol", protocol);
        if (protocol.startsWith("SASL")) {
            String mechanism =
                    upper(field(broker, has(broker, "sasl.mechanisms") ? "sasl.mechanisms" : "sasl.mechanism"));
            properties.put("sasl.mechanism", mechanism);
            properties.put(
                    "sasl.jaas.config",
                    loginModule(mechanism) + " required username=" + quote(field(broker, "sasl.username"))
                            + " password=" + quote(field(broker, "sasl.password")) + ";");
        }
        if (has(broker, "ssl.ca.cert")) {
            byte[] pem = Base64.getMimeDecoder().decode(field(broker, "ssl.ca.cert"));
            properties.put("ssl.truststore.type", "PEM");
            properties.put("ssl.truststore.certificates", new String(pem, UTF_8));
        }
        return properties;
    }

    private String loginModule(String mechanism) {
        return switch (mechanism) {
            case "PLAIN" -> "org.apache.kafka.common.security.plain.PlainLoginModule";
            case "SCRAM-SHA-256", "SCRAM-SHA-512" -> "org.apache.kafka.common.security.scram.ScramLoginModule";
            default ->
                throw failure(
                        "the brokers", "they want SASL " + mechanism + "; use KafkaReplicatorSource with its settings");
        };
    }

    private Row get(HttpClient http, String what, String path) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(base + path))
                .header("Authorization", "Bearer " + token)
                .header("X-Version", "2.0")
                .timeout(settings.connectTimeout())
                .build();
        String problem = "";
        try {
            for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
                Thread.sleep(attempt == 0 ? 0 : FIRST_PAUSE_MILLIS << (attempt - 1));
                try {
                    HttpResponse<String> response = http.send(request, HttpResponse.BodyHandlers.ofString());
                    if (response.statusCode() != 429 && response.statusCode() < 500) {
                        return read(what, response);
                    }
                    problem = "it answers " + response.statusCode() + "; try again later";
                } catch (IOException e) {
                    problem = e + "; check the portalApi";
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            problem = "the thread was interrupted";
        }
        throw failure(what, problem);
    }

    /** No part of a body goes into an error, since that of the brokers holds their password. */
    private Row read(String what, HttpResponse<String> response) {
        int status = response.statusCode();
        if (status != 200) {
            String remedy = switch (status) {
                case 401, 403 -> "check that the sdkToken belongs to this workspace";
                case 404 -> "check that it exists, and the workspaceId";
                default -> "check the portalApi";
            };
            throw failure(what, "it answers " + status + "; " + remedy);
        }
        try {
            if (Json.parse(response.body().getBytes(UTF_8)) instanceof Row row) {
                return row;
            }
            throw failure(what, "its answer is not a JSON object; check the portalApi");
        } catch (JsonException e) {
            throw failure(what, "its answer is not JSON; check the portalApi");
        }
    }

    private String field(Row answer, String name) {
        if (!has(answer, name)) {
            throw failure(name, "its answer lacks that field; check the portalApi");
        }
        return answer.getString(name);
    }

    private HamiltonException failure(String what, String problem) {
        return new HamiltonException(
                "Cannot get " + what + " of workspace '" + workspace + "' from " + base + ": " + problem);
    }

    private static boolean has(Row answer, String name) {
        return answer.get(name) instanceof String text && !text.isEmpty();
    }

    private static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }

    private static String quote(String text) {
        return '"'
                + text.replace("\\", "\\\\")
                        .replace("\"", "\\\"")
                        .replace("\n", "\\n")
                        .replace("\r", "\\r")
                + '"';
    }

    private static String encode(String segment) {
        return URLEncoder.encode(segment, UTF_8).replace("+", "%20");
    }
}
