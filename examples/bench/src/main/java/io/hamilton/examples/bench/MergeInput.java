package io.hamilton.examples.bench;

import io.hamilton.merge.model.Relationship;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.merge.rules.Measure;
import io.hamilton.merge.rules.MergeRules;
import io.hamilton.merge.rules.Normalizer;
import io.hamilton.merge.rules.Similarity;
import io.hamilton.merge.rules.Take;
import io.hamilton.streams.data.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Made-up records for the merge's jobs, and the rules for them. */
final class MergeInput {
    static final MergeRules RULES = MergeRules.builder()
            .prefer("catalog", "shop")
            .type(
                    "products",
                    type -> type.identity("code")
                            .normalize("code", Normalizer.ALPHANUMERIC)
                            .take("price", Take.MIN))
            .type(
                    "people",
                    type -> type.similar(Similarity.atLeast(0.8)
                            .compareSwappable("given", "family", Measure.JARO_WINKLER, 2)
                            .compare("street", Measure.TRIGRAMS, 1)
                            .compare("phone", Measure.EDIT_DISTANCE, 1)
                            .build()))
            .build();

    private static final List<String> SOURCES = List.of("catalog", "shop", "warehouse");

    private MergeInput() {}

    /** Each thing has a record in every source. */
    static long entities(long records) {
        return records / SOURCES.size();
    }

    /** The sources take turns, each listing {@code run} things. Long runs send a thing's records to different checkpoints. */
    static void generate(Job job, long records, int run, Consumer<SourceRecord> action) {
        for (long first = 0; first < entities(records); first += run) {
            for (int source = 0; source < SOURCES.size(); source++) {
                for (long thing = first; thing < Math.min(first + run, entities(records)); thing++) {
                    action.accept(job == Job.MERGE ? productOrBrand(source, thing) : person(source, thing));
                }
            }
        }
    }

    /** One thing in a hundred is a brand, which the others refer to. */
    private static SourceRecord productOrBrand(int source, long thing) {
        String name = SOURCES.get(source);
        String brand = "Brand " + thing / 100;
        if (thing % 100 == 0) {
            return SourceRecord.of(name, "brands", "b" + thing, Row.of("name", brand));
        }
        Row attributes = switch (source) {
            case 0 -> Row.of("code", "P " + thing, "title", "Product number " + thing, "colour", "green");
            case 1 -> Row.of("code", "p-" + thing, "price", thing % 500 + 0.99, "rating", thing % 5);
            default -> Row.of("code", "P" + thing, "stock", thing % 70, "aisle", "A" + thing % 40);
        };
        SourceRecord record = SourceRecord.of(name, "products", name.charAt(0) + "" + thing, attributes);
        return source == 2 ? record : record.with("brand", Relationship.toOne("brands", Row.of("name", brand)));
    }

    /** Each source has a typing error in another attribute. */
    private static SourceRecord person(int source, long thing) {
        SplittableRandom random = new SplittableRandom(thing);
        List<String> values = new ArrayList<>(List.of(
                word(random, 7),
                word(random, 9),
                word(random, 10) + " road",
                Long.toString(random.nextLong(1_000_000_000L, 9_999_999_999L))));
        values.set(
                source, values.get(source).substring(0, 5) + values.get(source).substring(6));
        return SourceRecord.of(
                SOURCES.get(source),
                "people",
                "p" + thing,
                Row.of(
                        "given",
                        values.get(0),
                        "family",
                        values.get(1),
                        "street",
                        values.get(2),
                        "phone",
                        values.get(3)));
    }

    private static String word(SplittableRandom random, int length) {
        return random.ints(length, 'a', 'z' + 1).mapToObj(Character::toString).collect(Collectors.joining());
    }
}
