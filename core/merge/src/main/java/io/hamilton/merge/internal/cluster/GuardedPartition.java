package io.hamilton.merge.internal.cluster;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Divides records among which some must never be together. Links are applied from the strongest down (decisions, keys,
 * scores), and in order of ids where they are as strong, and one that would bring such records together is left out.
 */
final class GuardedPartition {

    private record Edge(double score, String one, String other) {}

    /**
     * Some records, and those that they must never be with.
     *
     * @param followed the keys whose later records have each joined this part, or been barred from it for good
     */
    private record Part(List<String> records, Set<String> barred, Set<String> followed) {}

    private final Map<String, Part> parts = new HashMap<>();

    /** The records are in order of ids. */
    GuardedPartition(Shard shard, Graph graph, Set<String> records) {
        records.forEach(record -> parts.put(
                record,
                new Part(
                        new ArrayList<>(List.of(record)), new HashSet<>(graph.ruled(record, false)), new HashSet<>())));
        for (String record : records) {
            linkToLater(record, graph.ruled(record, true).stream());
        }
        for (String record : records) {
            // A part follows each key once, so n records with one key cost n links and not n².
            List<String> keys = shard.member(record).keys().stream()
                    .filter(part(record).followed()::add)
                    .toList();
            linkToLater(record, keys.stream().flatMap(graph::holders));
        }
        records.stream()
                .flatMap(record ->
                        graph.similarTo(record).stream().map(pair -> new Edge(pair.score(), record, pair.other())))
                .filter(edge -> edge.one().compareTo(edge.other()) < 0)
                .sorted(Comparator.comparingDouble(Edge::score)
                        .reversed()
                        .thenComparing(Edge::one)
                        .thenComparing(Edge::other))
                .forEach(edge -> link(edge.one(), edge.other()));
    }

    /** The part of a record, named by one of its records. */
    String partOf(String record) {
        return part(record).records().get(0);
    }

    boolean hasBars() {
        return parts.values().stream().anyMatch(part -> !part.barred().isEmpty());
    }

    private void linkToLater(String record, Stream<String> others) {
        others.filter(other -> record.compareTo(other) < 0).sorted().forEach(other -> link(record, other));
    }

    @SuppressWarnings("ReferenceEquality") // the records of a part share one object
    private void link(String one, String other) {
        boolean firstIsLarger =
                part(one).records().size() >= part(other).records().size();
        Part large = part(firstIsLarger ? one : other);
        Part small = part(firstIsLarger ? other : one);
        if (large != small && small.barred().stream().noneMatch(record -> parts.get(record) == large)) {
            large.records().addAll(small.records());
            large.barred().addAll(small.barred());
            large.followed().addAll(small.followed());
            small.records().forEach(record -> parts.put(record, large));
        }
    }

    private Part part(String record) {
        return requireNonNull(parts.get(record));
    }
}
