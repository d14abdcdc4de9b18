package io.hamilton.streams.sink;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;

/** A sink that collects each partition's records and writes them together at the checkpoint. */
public abstract class BatchingSink<K, V> extends Sink<K, V> {
    private final Map<SinkPartition, List<SinkRecord<K, V>>> pending = new ConcurrentHashMap<>();
    private final ReentrantLock writing = new ReentrantLock();

    protected BatchingSink() {}

    /**
     * Writes a batch, which is never empty, and returns once it is safe at the destination. Calls never overlap,
     * however many threads the application has.
     *
     * @throws SinkBackpressureException to get the records again later
     */
    protected abstract void write(SinkBatch<K, V> batch) throws Exception;

    @Override
    public final void add(SinkRecord<K, V> record) {
        pending.computeIfAbsent(record.origin(), origin -> new ArrayList<>()).add(record);
    }

    @Override
    public final void flush(SinkPartition partition, Rejections rejections) throws Exception {
        List<SinkRecord<K, V>> records = pending.remove(partition);
        if (records == null) {
            return;
        }
        writing.lockInterruptibly();
        try {
            write(new SinkBatch<>(partition, records, rejections));
        } finally {
            writing.unlock();
        }
    }

    @Override
    public final void discard(SinkPartition partition) {
        pending.remove(partition);
    }
}
