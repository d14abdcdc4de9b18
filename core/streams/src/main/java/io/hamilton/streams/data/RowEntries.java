package io.hamilton.streams.data;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ConcurrentModificationException;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The entries of a row, as a view that writes through. */
final class RowEntries extends AbstractSet<Map.Entry<String, @Nullable Object>> {
    private final Row row;

    RowEntries(Row row) {
        this.row = row;
    }

    @Override
    public int size() {
        return row.size();
    }

    @Override
    public Iterator<Map.Entry<String, @Nullable Object>> iterator() {
        return new Iterator<>() {
            private int expectedSize = row.size();
            private int position;
            private @Nullable String last;

            @Override
            public boolean hasNext() {
                return position < expectedSize;
            }

            @Override
            public Map.Entry<String, @Nullable Object> next() {
                if (row.size() != expectedSize) {
                    throw new ConcurrentModificationException();
                } else if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                last = row.nameAt(position);
                return new AbstractMap.SimpleEntry<>(last, row.valueAt(position++)) {
                    @Override
                    public @Nullable Object setValue(@Nullable Object value) {
                        row.put(getKey(), value);
                        return super.setValue(row.get(getKey()));
                    }
                };
            }

            @Override
            public void remove() {
                if (last == null) {
                    throw new IllegalStateException("next() has not been called");
                }
                row.remove(last);
                last = null;
                position--;
                expectedSize--;
            }
        };
    }
}
