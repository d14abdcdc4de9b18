package io.hamilton.streams.sink;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/** The records of one partition since the last checkpoint, in order. */
public final class SinkBatch<K, V> implements Iterable<SinkRecord<K, V>> {
    private final SinkPartition origin;
    private final List<SinkRecord<K, V>> records;
    private final Rejections rejections;

    SinkBatch(SinkPartition origin, List<SinkRecord<K, V>> records, Rejections rejections) {
        this.origin = origin;
        this.records = Collections.unmodifiableList(records);
        this.rejections = rejections;
    }

    public SinkPartition origin() {
        return origin;
    }

    public List<SinkRecord<K, V>> records() {
        return records;
    }

    /** The values, without tombstones. */
    public List<V> values() {
        return records.stream().map(SinkRecord::value).filter(Objects::nonNull).toList();
    }

    public int size() {
        return records.size();
    }

    /** Cuts the batch into pieces of the given size. The last may be shorter. */
    public List<List<SinkRecord<K, V>>> chunks(int size) {
        if (size < 1) {
            throw new IllegalArgumentException("A chunk must hold at least 1 record, not " + size);
        }
        List<List<SinkRecord<K, V>>> chunks = new ArrayList<>();
        for (int start = 0; start < records.size(); ) {
            int end = start + Math.min(size, records.size() - start);
            chunks.add(records.subList(start, end));
            start = end;
        }
        return chunks;
    }

    /** Reports a record that can never be written. See {@link Rejections#reject}. */
    public void reject(SinkRecord<K, V> record, Exception cause) {
        rejections.reject(record, cause);
    }

    @Override
    public Iterator<SinkRecord<K, V>> iterator() {
        return records.iterator();
    }
}
