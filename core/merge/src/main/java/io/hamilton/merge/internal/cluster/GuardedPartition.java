package io.hamilton.merge.internal.cluster;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Divides records among which some must never be together. Links are applied from the strongest down, and in order of ids
 * where they are as strong, and one that would bring such records together is left out.
 */
final class GuardedPartition {
    private static final double DECIDED = 3;
    private static final double SAME_KEY = 2;

    private record Edge(double strength, String one, String other) {}

    /** Some records, and those that they must never be with. */
    private record Part(List<String> records, Set<String> barred) {}

    private final Map<String, Part> parts = new TreeMap<>();

    GuardedPartition(Shard shard, Graph graph, Set<String> records) {
        records.forEach(record -> parts.put(
                record, new Part(new ArrayList<>(List.of(record)), new HashSet<>(graph.ruled(record, false)))));
        List<Edge> edges = new ArrayList<>();
        for (String record : records) {
            graph.ruled(record, true).forEach(other -> edges.add(new Edge(DECIDED, record, other)));
            graph.similarTo(record).forEach(pair -> edges.add(new Edge(pair.score(), record, pair.other())));
            shard.member(record).keys().stream()
                    .flatMap(graph::holders)
                    .forEach(other -> edges.add(new Edge(SAME_KEY, record, other)));
        }
        edges.stream()
                .filter(edge -> edge.one().compareTo(edge.other()) < 0)
                .sorted(Comparator.comparingDouble(Edge::strength)
                        .reversed()
                        .thenComparing(Edge::one)
                        .thenComparing(Edge::other))
                .forEach(this::apply);
    }

    /** The part of a record, named by its first record. */
    String partOf(String record) {
        return part(record).records().get(0);
    }

    boolean hasBars() {
        return parts.values().stream().anyMatch(part -> !part.barred().isEmpty());
    }

    @SuppressWarnings("ReferenceEquality") // the records of a part share one object
    private void apply(Edge edge) {
        Part one = part(edge.one());
        Part other = part(edge.other());
        if (one != other && other.records().stream().noneMatch(one.barred()::contains)) {
            one.records().addAll(other.records());
            one.barred().addAll(other.barred());
            other.records().forEach(record -> parts.put(record, one));
        }
    }

    private Part part(String record) {
        return requireNonNull(parts.get(record));
    }
}
