package io.hamilton.streams.internal.run;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.internal.plan.Input;
import io.hamilton.streams.internal.plan.Layout;
import io.hamilton.streams.internal.task.Mark;
import io.hamilton.streams.internal.time.TimeNeed;
import io.hamilton.streams.internal.worker.Site;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Tells from the group's committed offsets whether all its work is done, on whichever instance. */
final class Drain {
    private final Site site;

    Drain(Site site) {
        this.site = site;
    }

    /**
     * Whether every input is committed to its end, by a task with nothing due. The offsets are read before the ends:
     * whatever committed work wrote to a later topic is then below that topic's end, and shows as not yet done.
     *
     * @param generation the present one; what a task noted in an earlier generation proves nothing
     * @param counts picks the inputs that have to be read to their ends
     * @param closed whether everything that waits for event time must have closed, too
     */
    boolean isReached(int generation, Predicate<Input> counts, boolean closed) {
        Layout layout = site.layout();
        Map<TopicPartition, OffsetAndMetadata> committed =
                site.cluster().committed(layout.settings().group());
        Map<TopicPartition, Long> positions = new HashMap<>();
        for (Input input : layout.pipeline().inputs()) {
            for (TopicPartition partition : layout.partitionsOf(input)) {
                OffsetAndMetadata offset = committed.get(partition);
                Mark mark =
                        offset == null ? null : Mark.parse(offset.metadata()).orElse(null);
                if (offset == null
                        || mark == null
                        || mark.generation() != generation
                        || mark.status() == Mark.Status.BUSY) {
                    return false;
                } else if (closed
                        && layout.timeNeedOf(input.name()) == TimeNeed.PROMPTLY
                        && mark.status() != Mark.Status.ENDED) {
                    return false;
                } else if (counts.test(input)) {
                    positions.put(partition, offset.offset());
                }
            }
        }
        return positions.isEmpty()
                || site.cluster().endOffsets(positions.keySet()).entrySet().stream()
                        .allMatch(end -> requireNonNull(positions.get(end.getKey())) >= end.getValue());
    }
}
