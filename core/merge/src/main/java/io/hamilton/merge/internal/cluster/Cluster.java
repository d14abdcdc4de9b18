package io.hamilton.merge.internal.cluster;

import io.hamilton.merge.internal.common.Packer;
import org.apache.kafka.common.serialization.Serde;

/**
 * The records that are one entity. It has a number of its own, apart from its identity, so that a join or a split moves
 * only the smaller side's records, whichever side keeps the uuid.
 *
 * @param guarded whether a "never" decision is within reach of its links, so that some of them may be left out
 */
record Cluster(String type, Identity identity, boolean guarded) {
    static final Serde<Cluster> SERDE = Packer.serde(
            (out, cluster) -> cluster.identity.write(out.text(cluster.type)).flag(cluster.guarded),
            in -> new Cluster(in.text(), Identity.read(in), in.flag()));

    Cluster with(Identity other) {
        return new Cluster(type, other, guarded);
    }
}
