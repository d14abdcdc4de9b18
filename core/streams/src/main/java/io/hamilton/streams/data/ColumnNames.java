package io.hamilton.streams.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The names of a row's columns, in order. Rows that were read with the same names share one, and copy it to change it. */
final class ColumnNames {
    private static final int MOST_WITHOUT_INDEX = 12;

    private String[] names;
    private int size;
    private @Nullable Map<String, Integer> index;

    ColumnNames(int capacity) {
        this.names = new String[capacity];
    }

    int size() {
        return size;
    }

    String name(int position) {
        return names[position];
    }

    /** Returns the position of a name, or -1. */
    int find(@Nullable Object name) {
        if (index != null) {
            return index.getOrDefault(name, -1);
        }
        int hash = Objects.hashCode(name);
        for (int i = 0; i < size; i++) {
            if (names[i].hashCode() == hash && names[i].equals(name)) {
                return i;
            }
        }
        return -1;
    }

    void add(String name) {
        if (size == names.length) {
            names = Arrays.copyOf(names, 2 * size + 2);
        }
        names[size++] = name;
        if (index != null) {
            index.put(name, size - 1);
        } else if (size > MOST_WITHOUT_INDEX) {
            index = new HashMap<>();
            reindexFrom(0);
        }
    }

    void remove(int position) {
        if (index != null) {
            index.remove(names[position]);
        }
        System.arraycopy(names, position + 1, names, position, --size - position);
        reindexFrom(position);
    }

    ColumnNames copy() {
        ColumnNames copy = new ColumnNames(0);
        copy.names = Arrays.copyOf(names, size + 2);
        copy.size = size;
        copy.index = index == null ? null : new HashMap<>(index);
        return copy;
    }

    private void reindexFrom(int position) {
        for (int i = position; index != null && i < size; i++) {
            index.put(names[i], i);
        }
    }
}
