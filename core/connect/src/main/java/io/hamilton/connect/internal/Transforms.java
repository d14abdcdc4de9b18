package io.hamilton.connect.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.kafka.connect.connector.ConnectRecord;
import org.apache.kafka.connect.transforms.Transformation;
import org.apache.kafka.connect.transforms.predicates.Predicate;
import org.jspecify.annotations.Nullable;

/** The single message transforms that a connector's {@code transforms} and {@code predicates} properties describe. */
public final class Transforms<R extends ConnectRecord<R>> implements AutoCloseable {
    private final ConnectorSpec<?> spec;
    private final List<UnaryOperator<R>> steps = new ArrayList<>();
    private final List<AutoCloseable> plugins = new ArrayList<>();

    public Transforms(ConnectorSpec<?> spec) {
        this.spec = spec;
        try (ConnectorSpec.Scope scope = spec.enter()) {
            Stream.of(spec.properties().getOrDefault("transforms", "").split(",", -1))
                    .map(String::strip)
                    .filter(alias -> !alias.isEmpty())
                    .forEach(alias -> steps.add(step("transforms." + alias + ".")));
        } catch (RuntimeException e) {
            close();
            throw spec.failure("set up the transforms of", e);
        }
    }

    /** Returns null for a record that a transform drops. */
    public @Nullable R apply(R record) {
        R current = record;
        for (int i = 0; i < steps.size() && current != null; i++) {
            current = steps.get(i).apply(current);
        }
        return current;
    }

    @SuppressWarnings("unchecked") // these plugins are written for any kind of record
    private UnaryOperator<R> step(String prefix) {
        Map<String, String> settings = under(prefix);
        String condition = settings.remove("predicate");
        boolean negated = Boolean.parseBoolean(settings.remove("negate"));
        Transformation<R> transform = create(Transformation.class, prefix);
        transform.configure(settings);
        if (condition == null) {
            return transform::apply;
        }
        String conditionPrefix = "predicates." + condition.strip() + ".";
        Predicate<R> predicate = create(Predicate.class, conditionPrefix);
        predicate.configure(under(conditionPrefix));
        return record -> predicate.test(record) == negated ? record : transform.apply(record);
    }

    private <T extends AutoCloseable> T create(Class<T> kind, String prefix) {
        T plugin = Plugins.create(Plugins.load(kind, spec.properties(), prefix + "type", spec.classLoader()));
        plugins.add(plugin);
        return plugin;
    }

    private Map<String, String> under(String prefix) {
        Map<String, String> settings = new HashMap<>();
        spec.properties().forEach((name, value) -> {
            if (name.startsWith(prefix) && !name.equals(prefix + "type")) {
                settings.put(name.substring(prefix.length()), value);
            }
        });
        return settings;
    }

    @Override
    public void close() {
        plugins.forEach(spec::release);
    }
}
