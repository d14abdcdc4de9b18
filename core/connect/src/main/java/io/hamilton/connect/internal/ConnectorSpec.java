package io.hamilton.connect.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.common.config.Config;
import org.apache.kafka.connect.connector.Connector;
import org.apache.kafka.connect.connector.Task;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A connector's class and properties. Immutable. */
public final class ConnectorSpec<C extends Connector> {
    private final Class<? extends C> type;
    private final Map<String, String> properties;
    private final Secrets secrets;

    private ConnectorSpec(Class<? extends C> type, Map<String, String> properties) {
        this.type = type;
        this.properties = Map.copyOf(properties);
        this.secrets = new Secrets(properties, Plugins.create(type).config());
    }

    /** The class may also be named by the property {@code connector.class}, as it is for a Connect worker. */
    public static <C extends Connector> ConnectorSpec<C> of(
            Class<C> kind, @Nullable Class<? extends C> given, Map<String, String> properties) {
        Class<? extends C> type = given != null
                ? given
                : Plugins.load(
                        kind,
                        properties,
                        "connector.class",
                        Thread.currentThread().getContextClassLoader());
        if (properties.getOrDefault("name", "").isBlank()) {
            throw new ConfigurationException("Cannot run " + type.getSimpleName()
                    + ": it has no name; set one that stays the same between runs");
        }
        Map<String, String> complete = new HashMap<>(properties);
        complete.put("connector.class", type.getName());
        return new ConnectorSpec<>(type, complete);
    }

    public String name() {
        return requireNonNull(properties.get("name"));
    }

    /** Returns a copy, since some connectors change the map that they are given. */
    public Map<String, String> properties() {
        return new HashMap<>(properties);
    }

    public ClassLoader classLoader() {
        return type.getClassLoader();
    }

    /** Makes the connector's class loader this thread's, as plugins expect, until the result is closed. */
    public Scope enter() {
        Thread thread = Thread.currentThread();
        ClassLoader before = thread.getContextClassLoader();
        thread.setContextClassLoader(classLoader());
        return () -> thread.setContextClassLoader(before);
    }

    /** See {@link #enter}. */
    public interface Scope extends AutoCloseable {
        @Override
        void close();
    }

    public C newConnector() {
        return Plugins.create(type);
    }

    public static <T extends Task> T newTask(Connector connector, Class<T> kind) {
        return Plugins.create(connector.taskClass().asSubclass(kind));
    }

    /** The properties of each task that a started connector wants. */
    public static List<Map<String, String>> taskProperties(Connector connector, int most) {
        return connector.taskConfigs(most).stream()
                .<Map<String, String>>map(given -> {
                    Map<String, String> task = new HashMap<>(given);
                    task.put("task.class", connector.taskClass().getName());
                    return task;
                })
                .toList();
    }

    /** Lets the connector check its properties. Most also try the address and the credentials. */
    public void validate() {
        Config result;
        try (Scope scope = enter()) {
            result = newConnector().validate(properties());
        } catch (RuntimeException e) {
            throw failure("start", e);
        }
        String problems = result.configValues().stream()
                .filter(Objects::nonNull)
                .flatMap(value -> value.errorMessages().stream().map(message -> value.name() + ": " + message))
                .distinct()
                .collect(Collectors.joining("; "));
        if (!problems.isEmpty()) {
            throw new ConfigurationException("Cannot start " + this + ": " + secrets.hide(problems));
        }
    }

    /** Reports what a plugin threw. A cause that would show a secret in a stack trace is left out. */
    public HamiltonException failure(String action, Throwable cause) {
        return new HamiltonException(
                "Cannot " + action + " " + this + ": " + describe(cause), secrets.showIn(cause) ? null : cause);
    }

    /** An error and its causes on one line, without secrets. */
    public String describe(Throwable error) {
        StringBuilder text = new StringBuilder();
        for (Throwable cause = error; cause != null; cause = cause.getCause()) {
            String message =
                    requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
            if (text.indexOf(message) < 0) {
                text.append(text.isEmpty() ? "" : ": ").append(message);
            }
        }
        return secrets.hide(text.toString());
    }

    /** Takes one step of a shutdown, whose failure must not prevent the others. */
    public void release(AutoCloseable step) {
        try {
            step.close();
        } catch (Exception e) {
            LoggerFactory.getLogger(ConnectorSpec.class).warn("The {} did not stop cleanly: {}", this, describe(e));
        }
    }

    @Override
    public String toString() {
        return "connector '" + name() + "' (" + type.getSimpleName() + ")";
    }
}
