package io.hamilton.merge.internal.cluster;

/**
 * The records that are one entity. It has a number of its own, apart from its identity, so that a join or a split moves
 * only the smaller side's records, whichever side keeps the uuid.
 *
 * @param guarded whether a "never" decision is within reach of its links, so that some of them may be left out
 */
record Cluster(String type, Identity identity, boolean guarded) {

    Cluster with(Identity other) {
        return new Cluster(type, other, guarded);
    }
}
