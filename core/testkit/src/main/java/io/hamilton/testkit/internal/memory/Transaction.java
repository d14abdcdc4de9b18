package io.hamilton.testkit.internal.memory;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The fate of some records and offsets. */
final class Transaction {
    enum Outcome {
        OPEN,
        COMMITTED,
        ABORTED
    }

    final Set<MemoryLog> logs = new LinkedHashSet<>();
    final Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    final long begunAt;

    @Nullable
    MemoryGroup group;

    Outcome outcome = Outcome.OPEN;

    Transaction(long begunAt) {
        this.begunAt = begunAt;
    }

    void end(Outcome result) {
        if (outcome == Outcome.OPEN) {
            outcome = result;
            logs.forEach(MemoryLog::appendMarker);
            if (group != null) {
                group.settle(this);
            }
        }
    }
}
