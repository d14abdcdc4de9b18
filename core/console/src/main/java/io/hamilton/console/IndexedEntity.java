package io.hamilton.console;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An entity as JSON text, with what is needed to find and list it.
 *
 * @param text what a search looks through: its values but not their names, in lower case
 * @param targets the uuids that its links point to
 */
record IndexedEntity(String json, Summary summary, String text, List<String> targets) {
    static final Comparator<IndexedEntity> LIST_ORDER = Comparator.comparing(
            IndexedEntity::summary,
            Comparator.comparing(Summary::type)
                    .thenComparing(Summary::title, String.CASE_INSENSITIVE_ORDER)
                    .thenComparing(Summary::uuid));

    private static final List<String> TITLE_ATTRIBUTES = List.of("name", "title", "label");
    private static final int LONGEST_LINE = 100;

    /** An entity's line in a list. {@code unresolved} counts its references that match nothing, or several. */
    record Summary(String uuid, String type, String title, String detail, int records, int unresolved) {}

    /** Throws an {@link IllegalArgumentException} if the text is no entity. */
    static IndexedEntity parse(String json) {
        Row entity = Json.parse(json, Row.class);
        String uuid = entity.getString("uuid");
        String type = entity.getString("type");
        Row attributes = entity.getRow("attributes");

        List<String> targets = new ArrayList<>();
        List<Row> unresolved = new ArrayList<>();
        for (Object links : entity.getRow("relationships").values()) {
            for (Object each : links instanceof List<?> many
                    ? many
                    : Stream.ofNullable(links).toList()) {
                if (each instanceof Row link && !link.isNull("data")) {
                    targets.add(link.getRow("data").getString("uuid"));
                } else if (each instanceof Row link) {
                    unresolved.add(link);
                }
            }
        }

        String title = Stream.concat(TITLE_ATTRIBUTES.stream().map(attributes::get), attributes.values().stream())
                .filter(value -> value instanceof String words && !words.isBlank())
                .map(String::valueOf)
                .findFirst()
                .orElse(uuid);
        String detail = leaves(attributes)
                .filter(value -> !value.equals(title))
                .limit(4)
                .collect(Collectors.joining(" · "));
        List<?> sources = entity.getList("sources");
        String text = leaves(List.of(uuid, type, attributes, sources, unresolved))
                .collect(Collectors.joining("\n"))
                .toLowerCase(Locale.ROOT);
        return new IndexedEntity(
                json,
                new Summary(uuid, type, cut(title), cut(detail), sources.size(), unresolved.size()),
                text,
                targets);
    }

    long heapBytes() {
        return 800 + 2L * (json.length() + text.length()) + 88L * targets.size();
    }

    private static Stream<String> leaves(@Nullable Object tree) {
        if (tree instanceof Map<?, ?> object) {
            return object.values().stream().flatMap(IndexedEntity::leaves);
        }
        return tree instanceof List<?> array
                ? array.stream().flatMap(IndexedEntity::leaves)
                : Stream.ofNullable(tree).map(String::valueOf);
    }

    private static String cut(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST_LINE
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_LINE)) + "…";
    }
}
