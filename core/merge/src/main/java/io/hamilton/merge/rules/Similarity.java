package io.hamilton.merge.rules;

import io.hamilton.streams.error.ConfigurationException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * When two records that share no exact key are the same thing: their score, the weighted mean of the comparisons, reaches
 * the threshold, and no veto applies. Immutable.
 */
public final class Similarity {

    /** What a comparison counts for when either record lacks the value. */
    public enum Missing {
        /** Nothing: the other comparisons share its weight. With less than half of all the weight left, the score falls in proportion. */
        IGNORE,
        /** A score of 0. */
        MISMATCH,
        /** A score of 0.5. */
        NEUTRAL
    }

    /** A measure on one attribute, or on two whose values may have changed places. */
    public record Comparison(List<String> attributes, Measure<?> measure, double weight) {
        public Comparison {
            attributes = List.copyOf(attributes);
            attributes.forEach(TypeRules::checkAttribute);
            if (attributes.isEmpty() || attributes.size() > 2 || !(weight > 0) || Double.isInfinite(weight)) {
                throw new ConfigurationException(
                        "A comparison needs one attribute, or two that may be swapped, and a weight above 0");
            }
        }
    }

    private final double threshold;
    private final List<Comparison> comparisons;
    private final Missing missing;
    private final List<String> vetoes;
    private final List<Blocking> blocking;
    private final int maxBlockSize;

    private Similarity(Builder builder) {
        threshold = builder.threshold;
        comparisons = List.copyOf(builder.comparisons);
        missing = builder.missing;
        vetoes = List.copyOf(builder.vetoes);
        blocking = builder.blocking.isEmpty() ? defaultBlocking(comparisons) : List.copyOf(builder.blocking);
        maxBlockSize = builder.maxBlockSize;
    }

    /** Starts a rule with the least score, above 0 and up to 1, at which records are linked. */
    public static Builder atLeast(double threshold) {
        return new Builder(threshold);
    }

    /** Records that agree on any one attribute, or are much alike as a whole. */
    private static List<Blocking> defaultBlocking(List<Comparison> comparisons) {
        String[] attributes = comparisons.stream()
                .flatMap(comparison -> comparison.attributes().stream())
                .distinct()
                .toArray(String[]::new);
        return Stream.concat(Stream.of(attributes).map(Blocking::exact), Stream.of(Blocking.minHash(attributes)))
                .toList();
    }

    public double threshold() {
        return threshold;
    }

    public List<Comparison> comparisons() {
        return comparisons;
    }

    public Missing missing() {
        return missing;
    }

    public List<String> vetoes() {
        return vetoes;
    }

    public List<Blocking> blocking() {
        return blocking;
    }

    public int maxBlockSize() {
        return maxBlockSize;
    }

    /** Says all that the rule does. */
    @Override
    public String toString() {
        return List.of(
                        threshold,
                        comparisons.stream()
                                .map(each -> List.of(each.attributes(), each.measure(), each.weight()))
                                .toList(),
                        missing,
                        vetoes,
                        blocking,
                        maxBlockSize)
                .toString();
    }

    /** Collects the parts of a rule. */
    public static final class Builder {
        private final double threshold;
        private final List<Comparison> comparisons = new ArrayList<>();
        private final List<String> vetoes = new ArrayList<>();
        private final List<Blocking> blocking = new ArrayList<>();
        private Missing missing = Missing.IGNORE;
        private int maxBlockSize = 50;

        private Builder(double threshold) {
            if (!(threshold > 0 && threshold <= 1)) {
                throw new ConfigurationException("A threshold must be above 0 and at most 1, not " + threshold);
            }
            this.threshold = threshold;
        }

        public Builder compare(String attribute, Measure<?> measure, double weight) {
            comparisons.add(new Comparison(List.of(attribute), measure, weight));
            return this;
        }

        /** Compares two attributes both straight and crosswise, and takes the better. The weight is for both together. */
        public Builder compareSwappable(String one, String other, Measure<?> measure, double weight) {
            comparisons.add(new Comparison(List.of(one, other), measure, weight));
            return this;
        }

        /** The default is {@link Missing#IGNORE}. */
        public Builder missing(Missing treatment) {
            missing = treatment;
            return this;
        }

        /** Rules a match out where both records have this attribute and it differs. */
        public Builder veto(String attribute) {
            TypeRules.checkAttribute(attribute);
            vetoes.add(attribute);
            return this;
        }

        /** Adds a way to find candidates. With none, each compared attribute is an exact key, and MinHash covers all. */
        public Builder block(Blocking rule) {
            blocking.add(rule);
            return this;
        }

        /** A key that more records than this share tells nothing, and is not used while they do. The default is 50. */
        public Builder maxBlockSize(int records) {
            if (records < 2) {
                throw new ConfigurationException("maxBlockSize must be at least 2, not " + records);
            }
            maxBlockSize = records;
            return this;
        }

        public Similarity build() {
            if (comparisons.isEmpty()) {
                throw new ConfigurationException("A similarity rule needs at least one comparison");
            }
            return new Similarity(this);
        }
    }
}
