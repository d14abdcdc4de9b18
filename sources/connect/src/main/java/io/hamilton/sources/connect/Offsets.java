package io.hamilton.sources.connect;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.state.KeyRange;
import io.hamilton.streams.state.Store;
import io.hamilton.streams.state.StoreKey;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.storage.OffsetStorageReader;
import org.jspecify.annotations.Nullable;

/**
 * A connector's source offsets. The source's thread writes them to its store; the connector reads a copy, on any
 * thread, that holds only what is committed.
 */
final class Offsets implements OffsetStorageReader {
    private static final long VERSION = 1;

    private final SourceContext<?, ?> context;
    private final Store<Row> store;
    private final Map<String, Row> committed = new ConcurrentHashMap<>();
    private final Map<Map<String, ?>, @Nullable Map<String, ?>> pending = new LinkedHashMap<>();

    Offsets(SourceContext<?, ?> context) {
        this.context = context;
        long version = context.state().get("version", VERSION);
        if (version != VERSION) {
            throw new HamiltonException("Cannot read the connector's offsets: they have version " + version
                    + "; use the newer release that wrote them");
        }
        context.state().set("version", VERSION);
        store = context.store("offsets", Row.class);
        store.scan(KeyRange.all()).forEach(entry -> committed.put(entry.key().text(0), entry.value()));
    }

    void advance(SourceRecord record) {
        pending.put(record.sourcePartition(), record.sourceOffset());
    }

    /** Commits what was produced, together with its offsets. As in Connect, a null offset deletes its partition's. */
    void commit() {
        Map<String, @Nullable Row> changes = new HashMap<>();
        pending.forEach((partition, offset) ->
                changes.put(keyOf(partition), offset == null ? null : Json.convert(offset, Row.class)));
        pending.clear();
        changes.forEach((key, offset) -> {
            if (offset == null) {
                store.delete(StoreKey.of(key));
            } else {
                store.put(StoreKey.of(key), offset);
            }
        });
        context.flush();
        changes.forEach((key, offset) -> committed.compute(key, (same, old) -> offset));
    }

    @Override
    public <T> @Nullable Map<String, Object> offset(Map<String, T> partition) {
        Row offset = committed.get(keyOf(partition));
        return offset == null ? null : new LinkedHashMap<>(offset);
    }

    @Override
    public <T> Map<Map<String, T>, Map<String, Object>> offsets(Collection<Map<String, T>> partitions) {
        Map<Map<String, T>, Map<String, Object>> found = new HashMap<>();
        partitions.forEach(partition -> found.put(partition, offset(partition)));
        return found;
    }

    /** Sorted, so that it does not matter what kind of map names a partition. */
    private static String keyOf(@Nullable Map<String, ?> partition) {
        return Json.toText(partition == null ? null : new TreeMap<>(partition));
    }
}
