package io.hamilton.merge.internal.cluster;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The links that one message made and broke. */
final class Change {

    record Edge(String record, Vertex other) {}

    final List<Edge> gained = new ArrayList<>();

    /** The ends of the broken links. A cluster can only fall apart between these. */
    final Set<Vertex> loose = new LinkedHashSet<>();

    /** The records whose entities have to be looked at again, even if their links are as they were. */
    final Set<String> touched = new LinkedHashSet<>();

    /** The blocking rules under which a block has just grown too large to be used. */
    final Set<String> overgrown = new LinkedHashSet<>();

    /** Whether a decision has come or gone. */
    boolean decided;

    boolean altersLinks() {
        return decided || !gained.isEmpty() || !loose.isEmpty();
    }

    void gain(String record, Vertex other) {
        gained.add(new Edge(record, other));
    }

    void lose(String record, Vertex other) {
        loose.add(Vertex.record(record));
        loose.add(other);
    }
}
