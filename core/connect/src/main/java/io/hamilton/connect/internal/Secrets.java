package io.hamilton.connect.internal;

import static java.util.Objects.requireNonNullElse;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.common.config.ConfigDef;
import org.jspecify.annotations.Nullable;

/** The secrets among a connector's properties, which its errors may quote. */
final class Secrets {
    private static final Pattern SECRET_NAME = Pattern.compile(
            "(?i)(password|passphrase|secret|token|credentials?|jaas\\.config|(api|access|private|secret)[._-]?key)$");
    private static final Pattern SECRET_IN_URL =
            Pattern.compile("(?i)://[^/:@]*:([^/]+)@|(?:password|pwd|secret|token)=([^&;]+)");

    /** Longest first, so that one which holds another is hidden whole. */
    private final List<String> values;

    Secrets(Map<String, String> properties, @Nullable ConfigDef declared) {
        List<String> found = new ArrayList<>();
        properties.forEach((name, value) -> {
            ConfigDef.ConfigKey key =
                    declared == null ? null : declared.configKeys().get(name);
            if (SECRET_NAME.matcher(name).find() || (key != null && key.type == ConfigDef.Type.PASSWORD)) {
                found.add(value);
            }
            SECRET_IN_URL
                    .matcher(value)
                    .results()
                    .forEach(part -> found.add(requireNonNullElse(part.group(1), part.group(2))));
        });
        values = found.stream()
                .filter(value -> !value.isBlank())
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
    }

    String hide(String text) {
        String hidden = text;
        for (String value : values) {
            hidden = hidden.replace(value, "***");
        }
        return hidden;
    }

    boolean showIn(Throwable error) {
        StringWriter trace = new StringWriter();
        error.printStackTrace(new PrintWriter(trace));
        return values.stream().anyMatch(trace.toString()::contains);
    }
}
