package io.hamilton.streams.internal.plan;

import io.hamilton.streams.config.Guarantee;
import io.hamilton.streams.config.LostInput;
import io.hamilton.streams.config.StartPosition;
import io.hamilton.streams.error.BadRecordHandler;
import io.hamilton.streams.internal.kafka.ClientProperties;
import io.hamilton.streams.internal.value.Copier;
import java.time.Duration;
import java.util.OptionalInt;

/** What an application was built with. {@code ApplicationBuilder} documents each. */
public record Settings(
        String group,
        Guarantee guarantee,
        int threads,
        Duration checkpointInterval,
        StartPosition startFrom,
        LostInput onLostInput,
        BadRecordHandler onBadRecord,
        boolean createTopics,
        int defaultPartitions,
        OptionalInt replicationFactor,
        boolean changelogs,
        long cacheBytes,
        Duration idleTimeout,
        Duration outageTimeout,
        ClientProperties clients,
        Copier copier) {

    public boolean isTransactional() {
        return guarantee == Guarantee.EXACTLY_ONCE;
    }
}
