package io.hamilton.streams.internal.run;

import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.internal.kafka.KafkaErrors;
import io.hamilton.streams.internal.kafka.TopicInfo;
import io.hamilton.streams.internal.plan.Input;
import io.hamilton.streams.internal.plan.Layout;
import io.hamilton.streams.internal.worker.Site;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches the input topics, which also shows a broker outage to an idle application, and purges the application's own. */
public final class Housekeeper {
    private static final Logger LOG = LoggerFactory.getLogger(Housekeeper.class);
    private static final long PURGE_EVERY_MILLIS = 30_000;

    private final Site site;
    private final long checkEveryMillis;
    private final Map<TopicPartition, Long> purgedTo = new HashMap<>();
    private long checkedAt;
    private long purgedAt;
    private boolean warned;

    public Housekeeper(Site site) {
        this.site = site;
        this.checkEveryMillis =
                Math.min(5000, site.layout().settings().outageTimeout().toMillis() / 4);
        this.checkedAt = site.clock().millis();
        this.purgedAt = checkedAt;
    }

    /** Returns whether it heard from the cluster. */
    boolean runIfDue() {
        long now = site.clock().millis();
        if (now - checkedAt < checkEveryMillis) {
            return false;
        }
        checkInputs();
        checkedAt = now;
        if (now - purgedAt >= PURGE_EVERY_MILLIS) {
            purgedAt = now;
            purge();
        }
        return true;
    }

    private void checkInputs() {
        Layout layout = site.layout();
        Map<String, TopicInfo> found = site.cluster()
                .describe(layout.pipeline().inputs().stream().map(Input::name).toList());
        for (Input input : layout.pipeline().inputs()) {
            TopicInfo topic = found.get(input.name());
            if (topic == null) {
                throw new KafkaException("The input topic '" + input.name() + "' is gone");
            } else if (!topic.id().equals(layout.topics().info(input.name()).id())) {
                throw new HamiltonException("Cannot go on: topic '" + input.name() + "' was deleted and created anew");
            }
        }
    }

    /** Deletes from the application's own topics what has been processed. Failing to do so harms nothing. */
    public void purge() {
        List<TopicPartition> own = site.layout().pipeline().inputs().stream()
                .filter(Input::isOwn)
                .flatMap(input -> site.layout().partitionsOf(input).stream())
                .toList();
        if (own.isEmpty()) {
            return;
        }
        try {
            Map<TopicPartition, Long> done = new HashMap<>();
            site.cluster().committed(site.layout().settings().group()).forEach((partition, offset) -> {
                if (own.contains(partition) && offset.offset() > purgedTo.getOrDefault(partition, 0L)) {
                    done.put(partition, offset.offset());
                }
            });
            if (!done.isEmpty()) {
                site.cluster().purge(done);
                purgedTo.putAll(done);
            }
        } catch (KafkaException e) {
            if (!warned) {
                warned = true;
                LOG.warn(
                        "Cannot delete processed records from the application's own topics: {}",
                        KafkaErrors.describe(e));
            }
        }
    }
}
