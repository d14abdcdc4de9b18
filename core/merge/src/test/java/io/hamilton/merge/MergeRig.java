package io.hamilton.merge;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.merge.model.Entity;
import io.hamilton.merge.model.Explanation;
import io.hamilton.merge.model.RecordId;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.merge.rules.MergeRules;
import io.hamilton.streams.Application;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.topic.Topic;
import io.hamilton.testkit.TestDriver;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A merge under the driver, with the entities that a reader of its output would hold. It checks every message on the way. */
final class MergeRig implements AutoCloseable {
    private static final Topic<String, SourceRecord> LEFT = Topic.of("left", SourceRecord.class);
    private static final Topic<String, SourceRecord> RIGHT = Topic.of("right", SourceRecord.class);
    private static final Topic<String, Entity> ENTITIES = Topic.of("entities", Entity.class);
    private static final Topic<String, Explanation> EXPLANATIONS = Topic.of("explanations", Explanation.class);

    final TestDriver driver;
    final Map<String, Entity> entities = new LinkedHashMap<>();
    final Map<String, Explanation> explanations = new HashMap<>();

    private final int partitions;
    private final boolean explains;
    private final Set<String> retired = new HashSet<>();

    MergeRig(MergeRules rules) {
        this(rules, 1, true);
    }

    MergeRig(MergeRules rules, int partitions, boolean explains) {
        this.partitions = partitions;
        this.explains = explains;
        this.driver = TestDriver.of(application(rules));
    }

    static SourceRecord record(String source, String type, String id, Object... attributes) {
        return SourceRecord.of(source, type, id, Row.of(attributes));
    }

    void enqueue(SourceRecord record) {
        driver.enqueue(record.source().equals("a") ? LEFT : RIGHT, new Message<>(record.key(), record, 0));
    }

    /** Sends records as one backlog, and returns the messages that followed. */
    List<Message<String, Entity>> send(SourceRecord... records) {
        Stream.of(records).forEach(this::enqueue);
        driver.process();
        return collect();
    }

    List<Message<String, Entity>> changeRules(MergeRules rules) {
        driver.restart(application(rules));
        return collect();
    }

    Entity entityOf(String source, String id) {
        return entities.values().stream()
                .filter(entity -> entity.sources().contains(new RecordId(source, id)))
                .findFirst()
                .orElseThrow();
    }

    private List<Message<String, Entity>> collect() {
        List<Message<String, Entity>> messages = driver.read(ENTITIES);
        for (Message<String, Entity> message : messages) {
            assertThat(retired.contains(message.key()))
                    .as("a retired uuid came back")
                    .isFalse();
            if (message.value() == null) {
                assertThat(entities.remove(message.key()))
                        .as("a removal of what was never there")
                        .isNotNull();
                retired.add(message.key());
            } else {
                assertThat(entities.put(message.key(), message.value()))
                        .as("a message with no change")
                        .isNotEqualTo(message.value());
            }
        }
        driver.read(EXPLANATIONS)
                .forEach(message -> explanations.compute(message.key(), (uuid, old) -> message.value()));
        return messages;
    }

    private Application application(MergeRules rules) {
        Application app = Application.builder()
                .consumerGroup("test")
                .defaultPartitions(partitions)
                .build();
        Merge merge = Merge.of("merge", rules, app.dataframe(LEFT), app.dataframe(RIGHT));
        merge.entities().toTopic(ENTITIES);
        if (explains) {
            merge.explanations().toTopic(EXPLANATIONS);
        }
        return app;
    }

    @Override
    public void close() {
        driver.close();
    }
}
