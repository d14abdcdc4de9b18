package io.hamilton.streams.data;

import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/** Writes a record that a {@link RecordBinder} could read, as Jackson would, without the cost of setting Jackson up. */
final class RecordWriter<T> implements Serializer<T> {
    private final Method[] accessors;
    private final Serializer<T> jackson;

    private RecordWriter(Method[] accessors, Serializer<T> jackson) {
        this.accessors = accessors;
        this.jackson = jackson;
    }

    /** Returns Jackson's serializer itself for a record with a method that Jackson might take for a getter. */
    static <T> Serializer<T> over(Serializer<T> jackson, Class<T> type) {
        Method[] accessors = Stream.of(type.getRecordComponents())
                .map(RecordComponent::getAccessor)
                .toArray(Method[]::new);
        boolean plain = Stream.of(type.getDeclaredMethods())
                        .noneMatch(method -> method.getName().matches("(get|is).*"))
                && Stream.of(accessors).allMatch(Method::trySetAccessible);
        return plain ? new RecordWriter<>(accessors, jackson) : jackson;
    }

    @Override
    public byte @Nullable [] serialize(String topic, @Nullable T record) {
        byte[] json = record == null ? null : write(record);
        return json != null ? json : jackson.serialize(topic, record);
    }

    /** Returns null if Jackson has to decide. */
    private byte @Nullable [] write(T record) {
        ObjectOutput out = new ObjectOutput();
        try {
            for (Method accessor : accessors) {
                out.putName(accessor.getName());
                if (!out.putScalar(accessor.invoke(record))) {
                    return null;
                }
            }
        } catch (ReflectiveOperationException e) {
            return null;
        }
        return out.finish();
    }
}
