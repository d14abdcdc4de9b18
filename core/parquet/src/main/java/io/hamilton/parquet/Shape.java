package io.hamilton.parquet;

import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BOOLEAN;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** The narrowest Parquet type that holds all the values of one field. It is shown them all, and then writes them. */
final class Shape {
    private static final long LARGEST_EXACT_DOUBLE = 1L << 53;

    private enum Kind {
        NULL,
        BOOLEAN,
        LONG,
        DOUBLE,
        TEXT,
        BYTES,
        LIST,
        OBJECT,
        JSON
    }

    private final Map<String, Shape> fields = new LinkedHashMap<>();
    private @Nullable Shape element;
    private Kind kind = Kind.NULL;
    private boolean tooLongForDouble;

    /** Copies a value into the types that a shape knows. Records, times and the like go by way of JSON. */
    static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            Row row = new Row();
            map.forEach((name, field) -> row.put(String.valueOf(name), plain(field)));
            return row;
        }
        if (value instanceof Collection<?> values) {
            return values.stream().map(Shape::plain).toList();
        }
        return value == null || kindOf(value) != Kind.JSON ? value : Json.parse(Json.toBytes(value));
    }

    private static Kind kindOf(Object value) {
        if (value instanceof String) {
            return Kind.TEXT;
        } else if (value instanceof Long) {
            return Kind.LONG;
        } else if (value instanceof Double) {
            return Kind.DOUBLE;
        } else if (value instanceof Boolean) {
            return Kind.BOOLEAN;
        } else if (value instanceof byte[]) {
            return Kind.BYTES;
        } else if (value instanceof List) {
            return Kind.LIST;
        }
        return value instanceof Row ? Kind.OBJECT : Kind.JSON;
    }

    /** Widens the shape to hold a {@linkplain #plain plain} value. */
    void include(@Nullable Object value) {
        if (value == null) {
            return;
        }
        tooLongForDouble |=
                value instanceof Long whole && (whole > LARGEST_EXACT_DOUBLE || whole < -LARGEST_EXACT_DOUBLE);
        Kind next = kindOf(value);
        if (kind == Kind.NULL || kind == next) {
            kind = next;
        } else {
            kind = isNumber(kind) && isNumber(next) && !tooLongForDouble ? Kind.DOUBLE : Kind.JSON;
        }
        if (value instanceof Row row) {
            row.forEach((name, field) ->
                    fields.computeIfAbsent(name, unused -> new Shape()).include(field));
        } else if (value instanceof List<?> list) {
            list.forEach(element()::include);
        }
    }

    private static boolean isNumber(Kind kind) {
        return kind == Kind.LONG || kind == Kind.DOUBLE;
    }

    private Shape element() {
        if (element == null) {
            element = new Shape();
        }
        return element;
    }

    /** Parquet has no group without fields. */
    private Kind stored() {
        return kind == Kind.OBJECT && fields.isEmpty() ? Kind.JSON : kind;
    }

    List<Type> fieldTypes() {
        return fields.entrySet().stream()
                .map(field -> field.getValue().typeNamed(field.getKey()))
                .toList();
    }

    private Type typeNamed(String name) {
        return switch (stored()) {
            case NULL ->
                Types.optional(INT32).as(LogicalTypeAnnotation.unknownType()).named(name);
            case BOOLEAN -> Types.optional(BOOLEAN).named(name);
            case LONG -> Types.optional(INT64).named(name);
            case DOUBLE -> Types.optional(DOUBLE).named(name);
            case TEXT ->
                Types.optional(BINARY).as(LogicalTypeAnnotation.stringType()).named(name);
            case BYTES -> Types.optional(BINARY).named(name);
            case JSON ->
                Types.optional(BINARY).as(LogicalTypeAnnotation.jsonType()).named(name);
            case LIST ->
                Types.optionalList().element(element().typeNamed("element")).named(name);
            case OBJECT ->
                Types.optionalGroup()
                        .addFields(fieldTypes().toArray(Type[]::new))
                        .named(name);
        };
    }

    void writeFields(Row row, RecordConsumer out) {
        int index = 0;
        for (Map.Entry<String, Shape> field : fields.entrySet()) {
            field.getValue().writeField(field.getKey(), index++, row.get(field.getKey()), out);
        }
    }

    private void writeField(String name, int index, @Nullable Object value, RecordConsumer out) {
        if (value == null) {
            return;
        }
        out.startField(name, index);
        switch (stored()) {
            case BOOLEAN -> out.addBoolean((Boolean) value);
            case LONG -> out.addLong((Long) value);
            case DOUBLE -> out.addDouble(((Number) value).doubleValue());
            case TEXT -> out.addBinary(Binary.fromString((String) value));
            case BYTES -> out.addBinary(Binary.fromConstantByteArray((byte[]) value));
            case JSON, NULL -> out.addBinary(Binary.fromConstantByteArray(Json.toBytes(value)));
            case LIST -> writeList((List<?>) value, out);
            case OBJECT -> {
                out.startGroup();
                writeFields((Row) value, out);
                out.endGroup();
            }
        }
        out.endField(name, index);
    }

    private void writeList(List<?> values, RecordConsumer out) {
        out.startGroup();
        if (!values.isEmpty()) {
            out.startField("list", 0);
            for (Object value : values) {
                out.startGroup();
                element().writeField("element", 0, value, out);
                out.endGroup();
            }
            out.endField("list", 0);
        }
        out.endGroup();
    }
}
