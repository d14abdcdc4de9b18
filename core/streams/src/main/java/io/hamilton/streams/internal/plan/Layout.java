package io.hamilton.streams.internal.plan;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.Verdict;
import io.hamilton.streams.internal.kafka.Cluster;
import io.hamilton.streams.internal.kafka.TopicSpec;
import io.hamilton.streams.internal.store.StoreSpec;
import io.hamilton.streams.internal.time.TimeNeed;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;

/** A pipeline laid over a cluster: every topic exists, and has a number of partitions that suits its steps. Immutable. */
public final class Layout {
    private static final String KAFKA_TOMBSTONE_LIFE =
            Long.toString(Duration.ofDays(1).toMillis());

    private final Settings settings;
    private final Pipeline pipeline;
    private final Topics topics;
    private final List<Stage> stages;
    private final Map<String, Integer> partitions = new HashMap<>();
    private final Map<String, StoreSpec> stores = new HashMap<>();
    private final Map<String, TimeNeed> timeNeeds = new HashMap<>();

    /** Checks and creates the topics. */
    public Layout(Blueprint blueprint, Cluster cluster) {
        this.settings = blueprint.settings();
        this.pipeline = blueprint.pipeline();
        pipeline.freeze();
        this.topics = new Topics(cluster, settings);
        this.stages = Stage.of(pipeline);
        countPartitions();
        Map<String, Integer> storePartitions = storePartitions();
        createTopics(storePartitions);
        storePartitions.forEach((store, count) -> stores.put(store, describeStore(store, count)));
        pipeline.nodes().forEach(node -> spread(node.needs().time(), node));
    }

    public Settings settings() {
        return settings;
    }

    public Pipeline pipeline() {
        return pipeline;
    }

    public Topics topics() {
        return topics;
    }

    public List<Stage> stages() {
        return stages;
    }

    public int partitionsOf(String input) {
        return requireNonNull(partitions.get(input), input);
    }

    /** How many tasks run a step. */
    public int partitionsOf(Node node) {
        return node.inputs().stream()
                .mapToInt(input -> partitionsOf(input.name()))
                .max()
                .orElseThrow();
    }

    public List<TopicPartition> partitionsOf(Input input) {
        return IntStream.range(0, partitionsOf(input.name()))
                .mapToObj(partition -> new TopicPartition(input.name(), partition))
                .toList();
    }

    public StoreSpec store(String name) {
        return requireNonNull(stores.get(name), name);
    }

    /** How much the steps that are fed from a topic, however indirectly, depend on its event time. */
    public TimeNeed timeNeedOf(String input) {
        return timeNeeds.getOrDefault(input, TimeNeed.NEVER);
    }

    private void spread(TimeNeed need, Node from) {
        for (Input input : from.inputs()) {
            if (need.compareTo(timeNeedOf(input.name())) > 0) {
                timeNeeds.put(input.name(), need);
                Optional.ofNullable(input.writer()).ifPresent(writer -> spread(need, writer));
            }
        }
    }

    /** A topic that is still to be created takes after those that share state with it, or else after its writer. */
    private void countPartitions() {
        List<Input> inputs = pipeline.inputs();
        topics.find(inputs.stream().map(Input::name).toList())
                .forEach((name, topic) -> partitions.put(name, topic.partitions()));
        for (Input input : inputs) {
            input.topic().partitions().ifPresent(count -> partitions.putIfAbsent(input.name(), count));
        }
        List<Set<Input>> aligned =
                Stage.connectedInputs(pipeline, node -> node.needs().store() != null);
        for (Input input : inputs) {
            Set<Input> peers = aligned.stream()
                    .filter(group -> group.contains(input))
                    .findFirst()
                    .orElseThrow();
            int natural =
                    Math.max(settings.defaultPartitions(), input.writer() == null ? 1 : partitionsOf(input.writer()));
            int count = peers.stream()
                    .map(peer -> partitions.get(peer.name()))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(natural);
            partitions.putIfAbsent(input.name(), count);
        }
    }

    private Map<String, Integer> storePartitions() {
        Map<String, Integer> counts = new LinkedHashMap<>();
        for (Node node : pipeline.nodes()) {
            if (node.needs().store() != null) {
                checkAligned(node);
                counts.put(node.needs().store(), partitionsOf(node));
            }
        }
        for (Input input : pipeline.inputs()) {
            if (input.source() instanceof StatefulSource<?, ?> source) {
                counts.put(Names.sourceStore(source.name()), 1);
            }
        }
        return counts;
    }

    private void checkAligned(Node node) {
        Map<String, Integer> counts = new LinkedHashMap<>();
        node.inputs().forEach(input -> counts.put(input.name(), partitionsOf(input.name())));
        if (Set.copyOf(counts.values()).size() > 1) {
            throw new ConfigurationException("Cannot run " + node.label() + ": its inputs have different numbers of "
                    + "partitions " + counts + ", so equal keys would not meet. Put a groupBy before it on all inputs "
                    + "but one, or give the topics the same number");
        }
    }

    private void createTopics(Map<String, Integer> storePartitions) {
        List<TopicSpec> specs = new ArrayList<>();
        pipeline.inputs().forEach(input -> specs.add(topics.specOf(input, partitionsOf(input.name()))));
        pipeline.tables().forEach(table -> specs.add(topics.specOf(table.withCompaction())));
        pipeline.outputs().forEach(output -> specs.add(topics.specOf(output)));
        if (settings.onBadRecord() instanceof Verdict.DeadLetter deadLetter) {
            specs.add(topics.specOf(Topic.of(deadLetter.topic())));
        }
        if (settings.changelogs()) {
            storePartitions.forEach((store, count) -> specs.add(topics.changelog(changelogOf(store), count)));
        }
        topics.ensure(specs);
    }

    private StoreSpec describeStore(String store, int count) {
        if (!settings.changelogs()) {
            return new StoreSpec(store, count, null, Duration.ofDays(1), false);
        }
        String changelog = changelogOf(store);
        int existing = topics.info(changelog).partitions();
        if (existing != count) {
            throw new ConfigurationException("Cannot use the state in '" + changelog + "': it was built over "
                    + existing + " partition(s), and its input now has " + count + ", so keys have moved away from "
                    + "their state. Start afresh under a new consumer group");
        }
        Map<String, String> config = topics.config(changelog);
        String policy = config.getOrDefault("cleanup.policy", "compact");
        if (!policy.equals("compact") && !"-1".equals(config.get("retention.ms"))) {
            throw new ConfigurationException("Cannot keep state in '" + changelog + "': with cleanup.policy " + policy
                    + ", Kafka would delete it in time; set cleanup.policy to compact");
        }
        long tombstoneLife = Long.parseLong(config.getOrDefault("delete.retention.ms", KAFKA_TOMBSTONE_LIFE));
        return new StoreSpec(store, count, changelog, Duration.ofMillis(tombstoneLife), settings.isTransactional());
    }

    private String changelogOf(String store) {
        return Names.changelogTopic(settings.group(), store);
    }
}
