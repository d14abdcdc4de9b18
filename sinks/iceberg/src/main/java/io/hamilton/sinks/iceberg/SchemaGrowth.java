package io.hamilton.sinks.iceberg;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.data.Row;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.iceberg.Schema;
import org.apache.iceberg.avro.AvroSchemaUtil;
import org.apache.iceberg.exceptions.ValidationException;
import org.apache.iceberg.types.Type;
import org.apache.iceberg.types.TypeUtil;
import org.apache.iceberg.types.Types;
import org.apache.iceberg.types.Types.ListType;
import org.apache.iceberg.types.Types.MapType;
import org.apache.iceberg.types.Types.NestedField;
import org.apache.iceberg.types.Types.StructType;
import org.jspecify.annotations.Nullable;

/** Works out the columns that rows need beyond a table's own, at any depth. It never changes a type that the table has. */
final class SchemaGrowth {
    /** The id of a field that the table does not have yet, whose type may therefore still widen. */
    private static final int NEW = -1;

    private static final Type BIG_WHOLE_NUMBER = Types.DecimalType.of(38, 0);

    private final boolean integersAsFloats;

    SchemaGrowth(boolean integersAsFloats) {
        this.integersAsFloats = integersAsFloats;
    }

    /** Gives the fields ids, which are good only for a union by name. Throws {@link InvalidRowException}. */
    static Schema toSchema(StructType struct) {
        try {
            return new Schema(TypeUtil.assignFreshIds(struct, new AtomicInteger()::incrementAndGet)
                    .asStructType()
                    .fields());
        } catch (ValidationException | IllegalArgumentException e) {
            throw new InvalidRowException("Iceberg cannot tell its fields apart: " + e.getMessage());
        }
    }

    /** Returns the struct with what the row adds, or the same object if that is nothing. */
    StructType grow(StructType struct, Row row) {
        StructType grown = struct;
        for (Map.Entry<String, @Nullable Object> cell : row.entrySet()) {
            NestedField field = grown.field(cell.getKey());
            if (field == null) {
                Type type = typeOf(cell.getValue());
                grown = type == null ? grown : plus(grown, cell.getKey(), type);
            } else {
                Type type = grow(field.type(), field.fieldId() == NEW, cell.getValue());
                grown = type.equals(field.type()) ? grown : retyped(grown, field, type);
            }
        }
        return grown;
    }

    private Type grow(Type type, boolean isNew, @Nullable Object value) {
        if (type instanceof StructType struct && value instanceof Row row) {
            return grow(struct, row);
        } else if (type instanceof ListType list && value instanceof List<?> items) {
            Type element = growForAll(list.elementType(), isNew, items);
            return list.isElementOptional()
                    ? ListType.ofOptional(list.elementId(), element)
                    : ListType.ofRequired(list.elementId(), element);
        } else if (type instanceof MapType map && value instanceof Row entries) {
            Type values = growForAll(map.valueType(), isNew, entries.values());
            return map.isValueOptional()
                    ? MapType.ofOptional(map.keyId(), map.valueId(), map.keyType(), values)
                    : MapType.ofRequired(map.keyId(), map.valueId(), map.keyType(), values);
        }
        boolean widens = isNew && type instanceof Types.LongType && value instanceof Number;
        return widens ? requireNonNull(typeOf(value)) : type;
    }

    private Type growForAll(Type type, boolean isNew, Collection<?> values) {
        Type grown = type;
        for (Object value : values) {
            grown = grow(grown, isNew, value);
        }
        return grown;
    }

    /** Null for a value that shows no type: null itself, or an object or a list with nothing else in it. */
    private @Nullable Type typeOf(@Nullable Object value) {
        if (value instanceof Row row) {
            StructType struct = grow(StructType.of(), row);
            return struct.fields().isEmpty() ? null : struct;
        } else if (value instanceof List<?> items) {
            return items.stream()
                    .map(this::typeOf)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .map(first -> ListType.ofOptional(NEW, growForAll(first, true, items)))
                    .orElse(null);
        } else if (value instanceof BigInteger) {
            return BIG_WHOLE_NUMBER;
        } else if (value instanceof Number) {
            return value instanceof Long && !integersAsFloats ? Types.LongType.get() : Types.DoubleType.get();
        } else if (value instanceof Boolean) {
            return Types.BooleanType.get();
        }
        return value == null ? null : Types.StringType.get();
    }

    private static StructType plus(StructType struct, String name, Type type) {
        if (name.isBlank()) {
            throw new InvalidRowException("a field has no name; rename or drop it");
        }
        for (NestedField field : struct.fields()) {
            if (field.name().equalsIgnoreCase(name)) {
                throw new InvalidRowException("the field '" + name + "' differs from the column '" + field.name()
                        + "' only in case, which query engines ignore; rename it");
            } else if (AvroSchemaUtil.makeCompatibleName(field.name())
                    .equals(AvroSchemaUtil.makeCompatibleName(name))) {
                // Iceberg would accept the column, and then fail to write any file.
                throw new InvalidRowException("the field '" + name + "' and the column '" + field.name()
                        + "' would have one name in a Parquet file; rename the field");
            }
        }
        return StructType.of(Stream.concat(struct.fields().stream(), Stream.of(NestedField.optional(NEW, name, type)))
                .toList());
    }

    private static StructType retyped(StructType struct, NestedField changed, Type type) {
        return StructType.of(struct.fields().stream()
                .map(field -> field.equals(changed)
                        ? NestedField.from(field).ofType(type).build()
                        : field)
                .toList());
    }
}
