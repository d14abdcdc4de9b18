package io.hamilton.sources.connect;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectorContext;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.data.SchemaAndValue;
import org.apache.kafka.connect.source.SourceConnector;
import org.apache.kafka.connect.source.SourceRecord;
import org.apache.kafka.connect.source.SourceTask;

/** A connector over lists in memory, with a task for each. A task's poll blocks while there is nothing to read. */
public final class ListConnector extends SourceConnector {
    /** Connect creates its plugins by reflection, so they find their test's origin by name. */
    private static final Map<String, Origin> ORIGINS = new ConcurrentHashMap<>();

    private Map<String, String> properties;

    /** The lists, and what the connector was told. An exception in a list is thrown once, in its turn. */
    static final class Origin {
        final String id = UUID.randomUUID().toString();
        final Map<String, List<Object>> lists = new ConcurrentHashMap<>();
        final List<String> acknowledged = new CopyOnWriteArrayList<>();
        final List<String> stoppedTasks = new CopyOnWriteArrayList<>();
        final Set<String> readToEnd = ConcurrentHashMap.newKeySet();
        final AtomicInteger running = new AtomicInteger();
        volatile ConnectorContext context;
        volatile Runnable onTaskStart = () -> {};

        Origin() {
            ORIGINS.put(id, this);
        }

        void add(String list, Object... values) {
            lists.computeIfAbsent(list, name -> new CopyOnWriteArrayList<>()).addAll(Arrays.asList(values));
        }

        ConnectSource.Builder source() {
            return ConnectSource.builder()
                    .name("lists")
                    .connector(ListConnector.class)
                    .property("origin", id);
        }
    }

    @Override
    public void start(Map<String, String> given) {
        properties = given;
        origin(given).context = context();
        origin(given).running.incrementAndGet();
    }

    @Override
    public List<Map<String, String>> taskConfigs(int most) {
        return origin(properties).lists.keySet().stream()
                .sorted()
                .limit(most)
                .map(list -> Map.of("origin", properties.get("origin"), "list", list))
                .toList();
    }

    @Override
    public Class<? extends Task> taskClass() {
        return ListTask.class;
    }

    @Override
    public void stop() {
        origin(properties).running.decrementAndGet();
    }

    @Override
    public ConfigDef config() {
        return new ConfigDef()
                .define("origin", ConfigDef.Type.STRING, ConfigDef.Importance.HIGH, "")
                .define("pin", ConfigDef.Type.PASSWORD, null, ConfigDef.Importance.LOW, "");
    }

    @Override
    public String version() {
        return "1";
    }

    private static Origin origin(Map<String, String> properties) {
        return ORIGINS.get(properties.get("origin"));
    }

    /** Gives three records a poll, all under the offset of the last. */
    public static final class ListTask extends SourceTask {
        private Origin origin;
        private String name;
        private int next;

        @Override
        public void start(Map<String, String> properties) {
            origin = origin(properties);
            name = properties.get("list");
            origin.onTaskStart.run();
            origin.running.incrementAndGet();
            Map<String, Object> offset = context.offsetStorageReader().offset(partition(false));
            next = offset == null ? 0 : ((Long) offset.get("next")).intValue();
        }

        @Override
        public List<SourceRecord> poll() throws InterruptedException {
            List<Object> list = origin.lists.get(name);
            while (next >= list.size()) {
                origin.readToEnd.add(name);
                Thread.sleep(5);
            }
            if (list.get(next) instanceof RuntimeException error) {
                list.remove(next);
                throw error;
            }
            List<Object> values = list.stream()
                    .skip(next)
                    .limit(3)
                    .takeWhile(v -> !(v instanceof Exception))
                    .toList();
            next += values.size();
            return values.stream()
                    .map(value -> value instanceof SchemaAndValue typed ? typed : new SchemaAndValue(null, value))
                    .map(value -> new SourceRecord(
                            partition(true), Map.of("next", next), name, value.schema(), value.value()))
                    .toList();
        }

        @Override
        public void commitRecord(SourceRecord record, RecordMetadata metadata) {
            origin.acknowledged.add(record.value() + (metadata == null ? " left out" : ""));
        }

        @Override
        public void commit() {
            origin.acknowledged.add("commit " + context.offsetStorageReader().offset(partition(false)));
        }

        @Override
        public void stop() {
            origin.stoppedTasks.add(name);
            origin.running.decrementAndGet();
        }

        @Override
        public String version() {
            return "1";
        }

        /** The same partition, with its entries in either order. */
        private Map<String, String> partition(boolean reversed) {
            NavigableMap<String, String> partition = new TreeMap<>(Map.of("kind", "list", "name", name));
            return reversed ? partition.descendingMap() : partition;
        }
    }
}
