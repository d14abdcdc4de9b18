package io.hamilton.sinks.influxdb;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.hamilton.streams.error.ConfigurationException;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.regex.Pattern;

/** An {@code Authorization} header, which no message may quote. */
final class Credential {
    static final Credential NONE = new Credential("", "", "");

    private static final Pattern TOKEN = Pattern.compile("\\p{Graph}+");

    private final String scheme;
    private final String encoded;
    private final String secret;

    private Credential(String scheme, String encoded, String secret) {
        this.scheme = scheme;
        this.encoded = encoded;
        this.secret = secret;
    }

    static Credential basic(String username, String password) {
        String pair = required(username) + ':' + required(password);
        return new Credential("Basic", Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)), password);
    }

    static Credential token(String token) {
        String stripped = token.strip();
        // The HTTP client would refuse it too, but with the token in its message.
        if (!TOKEN.matcher(stripped).matches()) {
            throw new ConfigurationException(
                    "Cannot use the InfluxDB token: it holds a space or a character that is not printable ASCII; copy it again");
        }
        return new Credential("Token", stripped, stripped);
    }

    void addTo(HttpRequest.Builder request) {
        if (!scheme.isEmpty()) {
            request.header("Authorization", scheme + ' ' + encoded);
        }
    }

    /** Takes the secret out of a reply, in case a server or proxy has echoed it. */
    String hideIn(String text) {
        return secret.isEmpty() ? text : text.replace(encoded, "***").replace(secret, "***");
    }

    private static String required(String part) {
        return requireNonNull(part, "Cannot log in to InfluxDB: the username or password is null");
    }
}
