package io.hamilton.merge.internal.cluster;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds the pieces that have broken off a cluster. A search starts at each loose end, they take turns, and two that meet
 * become one. It is over when one is left, so it costs about the size of the small pieces and not of the cluster.
 */
final class SplitSearch {

    private static final class Search {
        final Deque<Iterator<Vertex>> open = new ArrayDeque<>();
        final List<String> records = new ArrayList<>();

        @Nullable
        Search joined;

        Search root() {
            return joined == null ? this : joined.root();
        }
    }

    private final Graph graph;
    private final Predicate<String> isInCluster;
    private final Map<Vertex, Search> finders = new HashMap<>();
    private final Deque<Search> running = new ArrayDeque<>();

    private SplitSearch(Graph graph, Predicate<String> isInCluster) {
        this.graph = graph;
        this.isInCluster = isInCluster;
    }

    /** Returns the records of every piece but one, which is the rest of the cluster. */
    static List<List<String>> piecesOff(Graph graph, Collection<Vertex> looseEnds, Predicate<String> isInCluster) {
        SplitSearch split = new SplitSearch(graph, isInCluster);
        for (Vertex end : looseEnds) {
            Search search = new Search();
            split.visit(end, search);
            split.running.add(search);
        }
        List<List<String>> pieces = new ArrayList<>();
        while (split.running.size() > 1) {
            Search search = split.running.removeFirst();
            if (split.advance(search)) {
                split.running.addLast(search);
            } else if (search.joined == null) {
                pieces.add(search.records);
            }
        }
        return pieces;
    }

    /** Follows one link. Returns false if the search has nowhere left to go, or has joined another. */
    private boolean advance(Search search) {
        while (!search.open.isEmpty() && !search.open.getFirst().hasNext()) {
            search.open.removeFirst();
        }
        if (search.open.isEmpty()) {
            return false;
        }
        Vertex next = search.open.getFirst().next();
        Search finder = finders.get(next);
        if (finder == null) {
            if (next.isKey() || isInCluster.test(next.name())) {
                visit(next, search);
            }
        } else if (finder.root() != search) {
            Search other = finder.root();
            other.open.addAll(search.open);
            other.records.addAll(search.records);
            search.joined = other;
            return false;
        }
        return true;
    }

    private void visit(Vertex vertex, Search search) {
        finders.put(vertex, search);
        // Depth first: among records that share two keys, the first one looked at leads to the other key.
        search.open.addFirst(graph.neighbours(vertex));
        if (!vertex.isKey()) {
            search.records.add(vertex.name());
        }
    }
}
