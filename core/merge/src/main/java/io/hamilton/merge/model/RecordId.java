package io.hamilton.merge.model;

import java.util.Comparator;

/**
 * Names a source record among those of its type.
 *
 * @param name the source's name
 */
public record RecordId(String name, String id) implements Comparable<RecordId> {
    private static final Comparator<RecordId> ORDER =
            Comparator.comparing(RecordId::name).thenComparing(RecordId::id);

    @Override
    public int compareTo(RecordId other) {
        return ORDER.compare(this, other);
    }
}
