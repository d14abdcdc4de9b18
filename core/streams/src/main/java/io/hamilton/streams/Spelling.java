package io.hamilton.streams;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tells a misspelt name from one that is merely unknown, where unknown names have to be allowed. */
final class Spelling {
    private static final int MOST_EDITS = 2;
    private static final int LETTERS_PER_EDIT = 3;

    private Spelling() {}

    /** The known name that this one is a slip or two away from. There is none if it is known itself. */
    static Optional<String> meantBy(String name, Collection<String> known) {
        int allowed = Math.min(MOST_EDITS, name.length() / LETTERS_PER_EDIT);
        return known.stream()
                .filter(candidate -> edits(name, candidate) <= allowed)
                .min(Comparator.comparingInt(candidate -> edits(name, candidate)))
                .filter(nearest -> !nearest.equals(name));
    }

    /** The Levenshtein distance. */
    private static int edits(String from, String to) {
        int[] above = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int[] row = new int[above.length];
            row[0] = i + 1;
            for (int j = 0; j < to.length(); j++) {
                int replace = above[j] + (from.charAt(i) == to.charAt(j) ? 0 : 1);
                row[j + 1] = Math.min(replace, Math.min(row[j], above[j + 1]) + 1);
            }
            above = row;
        }
        return above[to.length()];
    }
}
