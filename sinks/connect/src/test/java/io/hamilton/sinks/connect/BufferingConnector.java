package io.hamilton.sinks.connect;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.connect.connector.ConnectorContext;
import org.apache.kafka.connect.connector.Task;
import org.apache.kafka.connect.sink.SinkConnector;
import org.apache.kafka.connect.sink.SinkRecord;
import org.apache.kafka.connect.sink.SinkTask;
import org.apache.kafka.connect.sink.SinkTaskContext;

/** A connector whose task holds records until it is asked to confirm them, and does what its test tells it to. */
public final class BufferingConnector extends SinkConnector {
    /** Connect creates its plugins by reflection, so they find their test's destination by name. */
    private static final Map<String, Destination> DESTINATIONS = new ConcurrentHashMap<>();

    private String id;

    /** What was written, and the test's hooks into the task. */
    static final class Destination {
        final String id = UUID.randomUUID().toString();
        final List<SinkRecord> records = new ArrayList<>();
        final List<String> events = new ArrayList<>();
        Consumer<SinkTaskContext> onOpen = context -> {};
        BiConsumer<SinkTaskContext, Collection<SinkRecord>> onPut = (context, records) -> {};
        Predicate<SinkTaskContext> writesNow = context -> true;
        String table = "first";
        ConnectorContext context;

        Destination() {
            DESTINATIONS.put(id, this);
        }

        ConnectSink.Builder sink() {
            return ConnectSink.builder()
                    .name("buffer")
                    .connector(BufferingConnector.class)
                    .property("destination", id);
        }
    }

    @Override
    public void start(Map<String, String> properties) {
        id = properties.get("destination");
        DESTINATIONS.get(id).context = context();
    }

    @Override
    public List<Map<String, String>> taskConfigs(int most) {
        return List.of(Map.of("destination", id, "table", DESTINATIONS.get(id).table));
    }

    @Override
    public Class<? extends Task> taskClass() {
        return BufferingTask.class;
    }

    @Override
    public void stop() {
        DESTINATIONS.get(id).events.add("stop connector");
    }

    @Override
    public ConfigDef config() {
        return new ConfigDef();
    }

    @Override
    public String version() {
        return "1";
    }

    public static final class BufferingTask extends SinkTask {
        private final List<SinkRecord> held = new ArrayList<>();
        private Destination destination;

        @Override
        public void start(Map<String, String> properties) {
            destination = DESTINATIONS.get(properties.get("destination"));
            destination.events.add("start " + properties.get("table"));
        }

        @Override
        public void open(Collection<TopicPartition> partitions) {
            destination.events.add("open " + partitions);
            destination.onOpen.accept(context);
        }

        @Override
        public void put(Collection<SinkRecord> records) {
            destination.onPut.accept(context, records);
            held.addAll(records);
        }

        @Override
        public Map<TopicPartition, OffsetAndMetadata> preCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {
            if (!destination.writesNow.test(context)) {
                return Map.of();
            }
            destination.records.addAll(held);
            held.clear();
            return offsets;
        }

        @Override
        public void close(Collection<TopicPartition> partitions) {
            destination.events.add("close " + partitions);
            held.clear();
        }

        @Override
        public void stop() {
            destination.events.add("stop");
        }

        @Override
        public String version() {
            return "1";
        }
    }
}
