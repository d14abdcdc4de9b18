package io.hamilton.merge.model;

import io.hamilton.streams.data.Row;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one record of the source specification, and lists all that is wrong with it. */
final class RecordSchema {
    private final List<Problem> problems;

    private RecordSchema(List<Problem> problems) {
        this.problems = problems;
    }

    /** Reads a record that names its own source, as one on a topic does. Returns null if it has problems. */
    static @Nullable SourceRecord readStreamed(Row json, List<Problem> problems) {
        RecordSchema schema = new RecordSchema(problems);
        String source = schema.text(json, "source", "");
        return schema.read(json, "", source, schema.text(json, "type", ""), 0);
    }

    /** Reads a record of a document. Returns null if it has problems. */
    static @Nullable SourceRecord readListed(
            @Nullable Object json, String pointer, String source, String type, List<Problem> problems) {
        RecordSchema schema = new RecordSchema(problems);
        int before = problems.size();
        Row record = schema.object(json, pointer);
        if (record == null) {
            return null;
        }
        String own = schema.text(record, "type", pointer);
        if (own != null && !type.isEmpty() && !own.equals(type)) {
            problems.add(new Problem(pointer + "/type", "must be \"" + type + "\", as in meta.source.type"));
        }
        SourceRecord read = schema.read(record, pointer, source, own, before);
        return (read == null || schema.isSenselessDecision(read, pointer)) ? null : read;
    }

    private boolean isSenselessDecision(SourceRecord record, String pointer) {
        try {
            if (record.type().equals(Decision.TYPE) && !record.removed()) {
                var unused = Decision.from(record);
            }
            return false;
        } catch (IllegalArgumentException e) {
            problems.add(new Problem(pointer + "/attributes", String.valueOf(e.getMessage())));
            return true;
        }
    }

    /** The id as text, or null if there is no usable one. */
    static @Nullable String idOf(@Nullable Object record) {
        return record instanceof Row row ? SourceRecord.idFrom(row.get("id")).orElse(null) : null;
    }

    private @Nullable SourceRecord read(
            Row json, String pointer, @Nullable String source, @Nullable String type, int before) {
        String id = idOf(json);
        if (id == null) {
            problems.add(new Problem(pointer + "/id", "must be a non-empty text or a number"));
        }
        if (!(json.get("removed") == null || json.get("removed") instanceof Boolean)) {
            problems.add(new Problem(pointer + "/removed", "must be true or false"));
        }
        boolean removed = Objects.equals(json.get("removed"), true);
        Row attributes = removed ? new Row() : attributes(json, pointer);
        Map<String, Relationship> relationships =
                removed ? Map.of() : relationships(json.get("relationships"), pointer + "/relationships");
        if (problems.size() > before || source == null || type == null || id == null || attributes == null) {
            return null;
        }
        return new SourceRecord(source, type, id, attributes, relationships, removed);
    }

    private @Nullable Row attributes(Row owner, String pointer) {
        Row attributes = object(owner.get("attributes"), pointer + "/attributes");
        for (String name : SourceRecord.RESERVED_NAMES) {
            if (attributes != null && attributes.containsKey(name)) {
                problems.add(new Problem(
                        pointer + "/attributes/" + name, "is a reserved name, which no attribute may have"));
            }
        }
        return attributes;
    }

    private Map<String, Relationship> relationships(@Nullable Object json, String pointer) {
        Row all = json == null ? null : object(json, pointer);
        if (all == null) {
            return Map.of();
        }
        Map<String, Relationship> relationships = new LinkedHashMap<>();
        all.forEach((name, value) -> {
            String at = pointer + "/" + name.replace("~", "~0").replace("/", "~1");
            Row relationship = object(value, at);
            if (relationship != null && !relationship.containsKey("data")) {
                problems.add(new Problem(at + "/data", "is missing"));
            }
            Object data = relationship == null ? null : relationship.get("data");
            List<Reference> references = new ArrayList<>();
            if (data instanceof List<?> many) {
                for (int i = 0; i < many.size(); i++) {
                    reference(many.get(i), at + "/data/" + i).ifPresent(references::add);
                }
                relationships.put(name, new Relationship(references, true));
            } else if (data != null) {
                reference(data, at + "/data")
                        .ifPresent(one -> relationships.put(name, new Relationship(List.of(one), false)));
            }
        });
        return relationships;
    }

    private Optional<Reference> reference(@Nullable Object json, String pointer) {
        Row reference = object(json, pointer);
        String type = reference == null ? null : text(reference, "type", pointer);
        Row attributes = reference == null ? null : attributes(reference, pointer);
        if (attributes != null && attributes.isEmpty()) {
            problems.add(new Problem(pointer + "/attributes", "must have at least one attribute"));
        }
        return (type == null || attributes == null || attributes.isEmpty())
                ? Optional.empty()
                : Optional.of(new Reference(type, attributes));
    }

    private @Nullable Row object(@Nullable Object json, String pointer) {
        if (json instanceof Row row) {
            return row;
        }
        problems.add(new Problem(pointer, json == null ? "is missing; it must be an object" : "must be an object"));
        return null;
    }

    private @Nullable String text(Row owner, String member, String pointer) {
        if (owner.get(member) instanceof String text && !text.isBlank()) {
            return text;
        }
        problems.add(new Problem(pointer + "/" + member, "must be a non-empty text"));
        return null;
    }
}
