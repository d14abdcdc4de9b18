package io.hamilton.streams.data;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a record of plain components from a scanned object, a few times faster than Jackson and with the same result.
 * It takes only the cases that need no conversion, and leaves the rest to Jackson. Thread-safe.
 */
final class RecordBinder<T> {
    private static final Object MISMATCH = new Object();

    private enum Kind {
        TEXT,
        BOOLEAN,
        INT,
        LONG,
        DOUBLE
    }

    private static final Map<Class<?>, Kind> KINDS = Map.of(
            String.class,
            Kind.TEXT,
            Boolean.class,
            Kind.BOOLEAN,
            Integer.class,
            Kind.INT,
            Long.class,
            Kind.LONG,
            Double.class,
            Kind.DOUBLE);

    /** {@code absent} is the value for null or a missing field. */
    private record Component(
            String name, Kind kind, @Nullable Object absent) {}

    /** For one shape, the field of each component, or -1. */
    private static final class Plan {
        final ObjectScanner.Shape shape;
        final int[] fields;

        Plan(ObjectScanner.Shape shape, Component[] components) {
            this.shape = shape;
            this.fields = Stream.of(components)
                    .mapToInt(component -> shape.names.find(component.name()))
                    .toArray();
        }
    }

    private final Component[] components;
    private final Constructor<T> constructor;

    // Threads may race for this, as they do for a scanner's shape.
    private @Nullable Plan lastPlan;

    private RecordBinder(Component[] components, Constructor<T> constructor) {

        this.components = components;
        this.constructor = constructor;
    }

    /** Returns null unless the type is a record of texts, numbers and booleans that leaves its JSON to the defaults. */
    static <T> @Nullable RecordBinder<T> of(Class<T> type) {
        if (!type.isRecord()
                || type.getDeclaredConstructors().length > 1
                || type.getInterfaces().length > 0
                || isAnnotated(type)) {
            return null;
        }
        List<Component> components = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            Class<?> declared = component.getType();
            Kind kind = KINDS.get(MethodType.methodType(declared).wrap().returnType());
            if (kind == null) {
                return null;
            }
            Object absent = java.lang.reflect.Array.get(java.lang.reflect.Array.newInstance(declared, 1), 0);
            components.add(new Component(component.getName(), kind, absent));
        }
        @SuppressWarnings("unchecked") // a class's constructors make that class
        Constructor<T> constructor = (Constructor<T>) type.getDeclaredConstructors()[0];
        return constructor.trySetAccessible()
                ? new RecordBinder<>(components.toArray(Component[]::new), constructor)
                : null;
    }

    private static boolean isAnnotated(Class<?> type) {
        Constructor<?> constructor = type.getDeclaredConstructors()[0];
        return Stream.of(
                        new java.lang.reflect.AnnotatedElement[] {type, constructor},
                        constructor.getParameters(),
                        type.getDeclaredMethods(),
                        type.getDeclaredFields())
                .flatMap(Stream::of)
                .anyMatch(element -> element.getAnnotations().length > 0);
    }

    /** Returns null if Jackson has to decide. */
    @Nullable
    T bind(ScannedObject object) {
        Plan plan = lastPlan;
        if (plan == null || plan.shape != object.shape) {
            plan = new Plan(object.shape, components);
            lastPlan = plan;
        }
        @Nullable Object[] arguments = new Object[components.length];
        for (int i = 0; i < arguments.length; i++) {
            Object value = plan.fields[i] < 0 ? null : object.value(plan.fields[i]);
            Object argument = value == null ? components[i].absent() : fit(value, components[i].kind());
            if (argument == MISMATCH) {
                return null;
            }
            arguments[i] = argument;
        }
        try {
            return constructor.newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    private static Object fit(Object value, Kind kind) {
        return switch (kind) {
            case TEXT -> value instanceof String ? value : MISMATCH;
            case BOOLEAN -> value instanceof Boolean ? value : MISMATCH;
            case LONG -> value instanceof Long ? value : MISMATCH;
            case INT -> (value instanceof Long whole && whole == whole.intValue()) ? whole.intValue() : MISMATCH;
            case DOUBLE ->
                value instanceof Double ? value : value instanceof Number number ? number.doubleValue() : MISMATCH;
        };
    }
}
