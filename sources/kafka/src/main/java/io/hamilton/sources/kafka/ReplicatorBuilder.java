package io.hamilton.sources.kafka;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.config.LostInput;
import io.hamilton.streams.config.StartPosition;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.source.Source;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The settings that {@link KafkaReplicatorSource} and {@link QuixEnvironmentSource} share. Not thread-safe. */
public abstract class ReplicatorBuilder<B extends ReplicatorBuilder<B>> {
    private static final Map<String, String> RESERVED = Map.of(
            "bootstrap.servers", "the source sets the address itself",
            "group.id", "use consumerGroup",
            "auto.offset.reset", "use startFrom and onLostInput",
            "enable.auto.commit", "offsets are committed only once the records are copied",
            "key.deserializer", "give the types to build",
            "value.deserializer", "give the types to build");

    private final Map<String, Object> properties = new HashMap<>();
    private @Nullable String topic;
    private @Nullable String name;
    private @Nullable String group;
    private StartPosition start = StartPosition.EARLIEST;
    private LostInput lostInput = LostInput.FAIL;
    private Predicate<KafkaException> tolerates = error -> false;
    private Duration pollTimeout = Duration.ofSeconds(1);
    private Duration connectTimeout = Duration.ofSeconds(30);
    private Duration shutdownTimeout = Duration.ofSeconds(10);

    ReplicatorBuilder() {}

    abstract B self();

    /** The topic to copy. Required. */
    public B topic(String originTopic) {
        topic = originTopic;
        return self();
    }

    /** Names the source, and so its own topic and its group at the origin. The default is the topic's name. */
    public B name(String sourceName) {
        name = sourceName;
        return self();
    }

    /** The group that keeps the position at the origin. The default is made of the source's and application's names. */
    public B consumerGroup(String originGroup) {
        group = originGroup;
        return self();
    }

    /** Where to start in a partition that the group has never read. The default is the earliest record. */
    public B startFrom(StartPosition position) {
        start = requireNonNull(position, "position");
        return self();
    }

    /** What to do when the origin has deleted records that were not copied yet. The default is to fail. */
    public B onLostInput(LostInput policy) {
        lostInput = requireNonNull(policy, "policy");
        return self();
    }

    /** Sets a property of the consumer at the origin, such as {@code security.protocol}. */
    public B consumerProperty(String property, Object value) {
        if (RESERVED.containsKey(property)) {
            throw new ConfigurationException(
                    "Cannot set the consumer property " + property + ": " + RESERVED.get(property));
        }
        properties.put(property, requireNonNull(value, property));
        return self();
    }

    /**
     * Decides about an error that the consumer does not retry by itself: true polls again after a pause, and false, the
     * default, stops the application. It is called on the source's thread.
     */
    public B onConsumerError(Predicate<KafkaException> goOn) {
        tolerates = requireNonNull(goOn, "goOn");
        return self();
    }

    /** How long one poll waits for records. The default is 1 s. */
    public B pollTimeout(Duration timeout) {
        pollTimeout = positive("pollTimeout", timeout);
        return self();
    }

    /** How long the origin may take to answer at start. The default is 30 s. */
    public B connectTimeout(Duration timeout) {
        connectTimeout = positive("connectTimeout", timeout);
        return self();
    }

    /** See {@link Source#shutdownTimeout}. The default is 10 s. */
    public B shutdownTimeout(Duration timeout) {
        shutdownTimeout = positive("shutdownTimeout", timeout);
        return self();
    }

    final Settings settings() {
        String originTopic = required("topic", topic);
        return new Settings(
                requireNonNullElse(name, originTopic),
                originTopic,
                group,
                start,
                lostInput,
                Map.copyOf(properties),
                tolerates,
                pollTimeout,
                connectTimeout,
                shutdownTimeout);
    }

    static String required(String option, @Nullable String value) {
        if (value == null || value.isBlank()) {
            throw new ConfigurationException("Cannot build the source: it has no " + option + "; set one");
        }
        return value.strip();
    }

    private static Duration positive(String option, Duration value) {
        if (value.toMillis() < 1) {
            throw new ConfigurationException("Cannot set " + option + " to " + value + ": the least is 1 ms");
        }
        return value;
    }
}
