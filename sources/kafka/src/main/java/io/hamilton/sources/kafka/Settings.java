package io.hamilton.sources.kafka;

import io.hamilton.streams.config.LostInput;
import io.hamilton.streams.config.StartPosition;
import java.time.Duration;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** What a {@link ReplicatorBuilder} was given. */
record Settings(
        String name,
        String topic,
        @Nullable String group,
        StartPosition start,
        LostInput lostInput,
        Map<String, Object> properties,
        Predicate<KafkaException> tolerates,
        Duration pollTimeout,
        Duration connectTimeout,
        Duration shutdownTimeout) {

    /** Leaves the properties out, since they hold credentials. */
    @Override
    public String toString() {
        return name;
    }
}
