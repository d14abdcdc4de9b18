package io.hamilton.streams.internal.kafka;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;

/** A real cluster, through Kafka's clients. */
public final class KafkaCluster implements Cluster {
    private static final Duration CREATION_POLL = Duration.ofMillis(10);

    private final String address;
    private final ClientProperties properties;
    private final Admin admin;

    public KafkaCluster(String address, ClientProperties properties) {
        this.address = address;
        this.properties = properties;
        this.admin = Secrets.makeClient(properties.admin(address), () -> Admin.create(properties.admin(address)));
    }

    @Override
    public void checkUsable(boolean transactions) {
        Collection<org.apache.kafka.common.Node> brokers;
        try {
            brokers = await(admin.describeCluster().nodes());
        } catch (TimeoutException e) {
            throw new HamiltonException(
                    "Cannot reach Kafka at " + address + "; check the address, and security.protocol if the broker "
                            + "wants TLS or SASL",
                    e);
        }
        Map<String, String> broker = config(new ConfigResource(
                ConfigResource.Type.BROKER, brokers.iterator().next().idString()));
        checkReplicas(broker, brokers.size(), "offsets.topic.replication.factor", "__consumer_offsets", "");
        if (transactions) {
            String remedy = ", or use Guarantee.AT_LEAST_ONCE";
            checkReplicas(
                    broker, brokers.size(), "transaction.state.log.replication.factor", "__transaction_state", remedy);
            checkReplicas(broker, brokers.size(), "transaction.state.log.min.isr", "__transaction_state", remedy);
        }
    }

    /** A broker that cannot create one of its own topics makes clients wait without a word. */
    private void checkReplicas(Map<String, String> broker, int brokers, String setting, String topic, String remedy) {
        int wanted = Integer.parseInt(broker.getOrDefault(setting, "1"));
        if (wanted > brokers && describe(List.of(topic)).isEmpty()) {
            throw new ConfigurationException("Cannot use Kafka at " + address + ": it has " + brokers
                    + " broker(s), but its " + setting + " is " + wanted + "; lower that setting" + remedy);
        }
    }

    @Override
    public Map<String, TopicInfo> describe(Collection<String> topics) {
        Map<String, TopicInfo> found = new HashMap<>();
        admin.describeTopics(Set.copyOf(topics)).topicNameValues().forEach((name, future) -> {
            try {
                TopicDescription topic = await(future);
                found.put(
                        name,
                        new TopicInfo(
                                name,
                                topic.topicId().toString(),
                                topic.partitions().size()));
            } catch (UnknownTopicOrPartitionException e) {
                found.remove(name);
            }
        });
        return found;
    }

    @Override
    public Map<String, String> config(String topic) {
        return config(new ConfigResource(ConfigResource.Type.TOPIC, topic));
    }

    private Map<String, String> config(ConfigResource resource) {
        try {
            Config config = requireNonNull(
                    await(admin.describeConfigs(List.of(resource)).all()).get(resource));
            return config.entries().stream()
                    .filter(entry -> entry.value() != null)
                    .collect(Collectors.toMap(entry -> entry.name(), entry -> entry.value()));
        } catch (AuthorizationException e) {
            return Map.of();
        }
    }

    @Override
    public void create(Collection<TopicSpec> topics) {
        admin.createTopics(topics.stream().map(KafkaCluster::newTopic).toList())
                .values()
                .forEach((name, future) -> {
                    try {
                        await(future);
                    } catch (KafkaException e) {
                        if (!(e instanceof TopicExistsException)) {
                            throw new KafkaException("Cannot create topic '" + name + "'", e);
                        }
                    }
                });
        // Brokers learn of a new topic a moment after the controller has answered.
        List<String> names = topics.stream().map(TopicSpec::name).toList();
        long deadline = System.nanoTime() + properties.callTimeout().toNanos();
        while (!describe(names).keySet().containsAll(names)) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException("The brokers do not yet know the new topics " + names);
            }
            LockSupport.parkNanos(CREATION_POLL.toNanos());
        }
    }

    private static NewTopic newTopic(TopicSpec topic) {
        Optional<Short> replicas = topic.replicationFactor().stream()
                .mapToObj(count -> (short) count)
                .findAny();
        return new NewTopic(topic.name(), Optional.of(topic.partitions()), replicas).configs(topic.config());
    }

    @Override
    public Map<TopicPartition, Long> startOffsets(Collection<TopicPartition> partitions) {
        return offsets(partitions, OffsetSpec.earliest());
    }

    @Override
    public Map<TopicPartition, Long> endOffsets(Collection<TopicPartition> partitions) {
        return offsets(partitions, OffsetSpec.latest());
    }

    private Map<TopicPartition, Long> offsets(Collection<TopicPartition> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(partition, which));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        await(admin.listOffsets(request).all()).forEach((partition, info) -> offsets.put(partition, info.offset()));
        return offsets;
    }

    @Override
    public Map<TopicPartition, OffsetAndMetadata> committed(String group) {
        try {
            var offsets =
                    new HashMap<>(await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata()));
            offsets.values().removeIf(Objects::isNull);
            return offsets;
        } catch (GroupIdNotFoundException e) {
            return Map.of();
        }
    }

    @Override
    public void purge(Map<TopicPartition, Long> offsets) {
        Map<TopicPartition, RecordsToDelete> request = new HashMap<>();
        offsets.forEach((partition, offset) -> request.put(partition, RecordsToDelete.beforeOffset(offset)));
        await(admin.deleteRecords(request).all());
    }

    @Override
    public GroupReader join(GroupReader.Membership membership, ConsumerRebalanceListener listener) {
        return KafkaReader.join(properties.consumer(address), membership, listener, properties.callTimeout());
    }

    @Override
    public LogReader reader() {
        return KafkaReader.alone(properties.consumer(address));
    }

    @Override
    public LogWriter writer(@Nullable String transactionalId) {
        return new KafkaWriter(properties.producer(address), transactionalId);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    static <T> T await(Future<T> future) {
        try {
            return future.get();
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e.getCause());
        }
    }
}
