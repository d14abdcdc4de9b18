package io.hamilton.connect.internal;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.error.ConfigurationException;
import java.util.Map;

/** Finds and creates connectors, tasks, transformations and predicates. */
final class Plugins {

    private Plugins() {}

    /** Loads the class that a property names. */
    static <T> Class<? extends T> load(
            Class<T> kind, Map<String, String> properties, String property, ClassLoader loader) {
        String name = properties.get(property);
        String action = "Cannot load the " + kind.getSimpleName();
        if (name == null) {
            throw new ConfigurationException(action + ": none is named; set the property " + property);
        }
        try {
            return Class.forName(name.strip(), false, loader).asSubclass(kind);
        } catch (ClassNotFoundException e) {
            throw new ConfigurationException(
                    action + " " + name + ": there is no such class; give its full name, and add its dependency", e);
        } catch (ClassCastException e) {
            throw new ConfigurationException(action + " " + name + ": it is not one; check " + property, e);
        }
    }

    static <T> T create(Class<T> type) {
        try {
            return type.getConstructor().newInstance();
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new ConfigurationException(
                    "Cannot create " + type.getName() + ": " + requireNonNullElse(e.getCause(), e)
                            + "; it needs its dependencies, and a public constructor without arguments",
                    e);
        }
    }
}
