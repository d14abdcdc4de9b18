package io.hamilton.streams;

import io.hamilton.streams.error.ConfigurationException;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/** Tells a misspelt name from one that is merely unknown, where unknown names have to be allowed. */
final class Spelling {
    private static final int MOST_EDITS = 2;
    private static final int LETTERS_PER_EDIT = 3;

    private static final Set<String> CLIENT_PROPERTIES = Stream.of(
                    ConsumerConfig.configNames(), ProducerConfig.configNames(), AdminClientConfig.configNames())
            .flatMap(Set::stream)
            .collect(Collectors.toCollection(TreeSet::new));

    private Spelling() {}

    /** Kafka ignores a name that it does not know, as its plugins have their own; a misspelt one would go unnoticed. */
    static String checkClientProperty(String name) {
        meantBy(name, CLIENT_PROPERTIES).ifPresent(meant -> {
            throw new ConfigurationException(
                    "Cannot set the client property " + name + ": Kafka has none; did you mean " + meant + "?");
        });
        return name;
    }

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
