package io.hamilton.console;

import io.hamilton.streams.Application;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.topic.Topic;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A copy of a merge's entities and explanations, as JSON text, which follows their topics on a thread of its own. */
final class EntityIndex implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EntityIndex.class);
    private static final int MOST_RESULTS = 50;
    private static final int ENTRY_BYTES = 200;

    private final Map<String, String> entities = new ConcurrentHashMap<>();
    private final Map<String, String> explanations = new ConcurrentHashMap<>();
    private final Thread follower;
    private long room;
    private volatile boolean partial;
    private volatile boolean closed;

    EntityIndex(Application app, String entityTopic, @Nullable String explanationTopic, long maxBytes) {
        room = maxBytes;
        Map<Consumer<String, String>, Map<String, String>> copies = new LinkedHashMap<>();
        copies.put(app.consumer(Topic.of(entityTopic, String.class).withCompaction()), entities);
        if (explanationTopic != null) {
            copies.put(app.consumer(Topic.of(explanationTopic, String.class).withCompaction()), explanations);
        }
        follower = Console.daemon(() -> follow(copies), "hamilton-console-entities");
        follower.start();
    }

    /** The first entities whose JSON holds every word of the text, in any case. */
    Row search(String text, boolean unresolvedOnly) {
        List<String> words = List.of(text.strip().toLowerCase(Locale.ROOT).split("\\s+"));
        List<String> matches = entities.values().stream()
                .filter(json -> !unresolvedOnly || json.contains("\"data\":null,\"wanted\":"))
                .filter(json -> words.stream().allMatch(json.toLowerCase(Locale.ROOT)::contains))
                .toList();
        List<Row> first = matches.stream()
                .limit(MOST_RESULTS)
                .map(json -> summary(Json.parse(json, Row.class)))
                .toList();
        return Row.of("total", entities.size(), "matching", matches.size(), "partial", partial, "entities", first);
    }

    /** An entity, its explanation, what its links point to, and what points to it. */
    Optional<Row> describe(String uuid) {
        return Optional.ofNullable(entities.get(uuid)).map(json -> {
            Row targets = new Row();
            Pattern.compile("\"uuid\":\"([0-9a-f-]{36})\"}")
                    .matcher(json)
                    .results()
                    .limit(MOST_RESULTS)
                    .forEach(link -> Optional.ofNullable(entities.get(link.group(1)))
                            .ifPresent(target -> targets.put(link.group(1), summary(Json.parse(target, Row.class)))));
            String pointer = "\"uuid\":\"" + uuid + "\"}";
            List<Row> referrers = entities.values().stream()
                    .filter(other -> other.contains(pointer))
                    .limit(MOST_RESULTS)
                    .map(other -> summary(Json.parse(other, Row.class)))
                    .toList();
            String explanation = explanations.get(uuid);
            return Row.of(
                    "entity",
                    Json.parse(json, Row.class),
                    "explanation",
                    explanation == null ? null : Json.parse(explanation, Row.class),
                    "targets",
                    targets,
                    "referrers",
                    referrers);
        });
    }

    private static Row summary(Row entity) {
        String title = entity.getRow("attributes").values().stream()
                .filter(String.class::isInstance)
                .limit(3)
                .map(String::valueOf)
                .collect(Collectors.joining(" · "));
        return Row.of(
                "uuid",
                entity.get("uuid"),
                "type",
                entity.get("type"),
                "records",
                entity.getList("sources").size(),
                "title",
                title.isEmpty() ? entity.get("uuid") : title.substring(0, Math.min(title.length(), 120)));
    }

    private void follow(Map<Consumer<String, String>, Map<String, String>> copies) {
        try {
            while (!closed) {
                copies.forEach((consumer, copy) -> consumer.poll(Duration.ofMillis(100))
                        .forEach(record -> keep(copy, record.key(), record.value())));
            }
        } catch (KafkaException e) {
            partial = true;
            LOG.warn("The console has stopped following the entities", e);
        } finally {
            copies.keySet().forEach(Consumer::close);
        }
    }

    private void keep(Map<String, String> copy, @Nullable String uuid, @Nullable String json) {
        if (uuid == null) {
            return;
        }
        room += weigh(copy.get(uuid));
        if (json != null && weigh(json) <= room) {
            room -= weigh(json);
            copy.put(uuid, json);
        } else {
            copy.remove(uuid);
            if (json != null) {
                partial = true;
            }
        }
    }

    private static long weigh(@Nullable String json) {
        return json == null ? 0 : ENTRY_BYTES + 2L * json.length();
    }

    @Override
    public void close() {
        closed = true;
        try {
            follower.join(TimeUnit.SECONDS.toMillis(5));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
