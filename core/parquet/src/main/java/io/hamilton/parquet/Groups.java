package io.hamilton.parquet;

import io.hamilton.streams.data.Row;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.ListLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapKeyValueTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.MapLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Turns Parquet's nested groups into rows and lists. */
final class Groups {
    private Groups() {}

    static Row rowOf(Group group) {
        Row row = new Row();
        for (int field = 0; field < group.getType().getFieldCount(); field++) {
            row.put(group.getType().getFieldName(field), fieldOf(group, field));
        }
        return row;
    }

    private static @Nullable Object fieldOf(Group group, int field) {
        int count = group.getFieldRepetitionCount(field);
        if (!group.getType().getType(field).isRepetition(Type.Repetition.REPEATED)) {
            return count == 0 ? null : valueOf(group, field, 0);
        }
        List<@Nullable Object> values = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            values.add(valueOf(group, field, i));
        }
        return values;
    }

    private static @Nullable Object valueOf(Group parent, int field, int index) {
        Type type = parent.getType().getType(field);
        if (type.isPrimitive()) {
            return Primitives.valueOf(parent, field, index);
        }
        Group group = parent.getGroup(field, index);
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        if (meaning instanceof ListLogicalTypeAnnotation) {
            return wrapsElements(group.getType()) ? firstOfEach(group) : fieldOf(group, 0);
        }
        return meaning instanceof MapLogicalTypeAnnotation || meaning instanceof MapKeyValueTypeAnnotation
                ? mapOf(group)
                : rowOf(group);
    }

    /** In older files the repeated field is itself the element. These are the format's rules for telling. */
    private static boolean wrapsElements(GroupType list) {
        Type repeated = list.getType(0);
        return !repeated.isPrimitive()
                && repeated.asGroupType().getFieldCount() == 1
                && !repeated.asGroupType().getType(0).isRepetition(Type.Repetition.REPEATED)
                && !repeated.getName().equals("array")
                && !repeated.getName().equals(list.getName() + "_tuple");
    }

    private static List<@Nullable Object> firstOfEach(Group list) {
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < list.getFieldRepetitionCount(0); i++) {
            values.add(fieldOf(list.getGroup(0, i), 0));
        }
        return values;
    }

    private static Row mapOf(Group map) {
        Row row = new Row();
        for (int i = 0; i < map.getFieldRepetitionCount(0); i++) {
            Group entry = map.getGroup(0, i);
            row.put(nameOf(fieldOf(entry, 0)), entry.getType().getFieldCount() > 1 ? fieldOf(entry, 1) : null);
        }
        return row;
    }

    private static String nameOf(@Nullable Object key) {
        return key instanceof byte[] bytes ? Base64.getEncoder().encodeToString(bytes) : String.valueOf(key);
    }
}
