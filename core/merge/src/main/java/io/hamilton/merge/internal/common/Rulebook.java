package io.hamilton.merge.internal.common;

import io.hamilton.merge.internal.text.Digest;
import io.hamilton.merge.internal.text.Values;
import io.hamilton.merge.model.Decision;
import io.hamilton.merge.model.Reference;
import io.hamilton.merge.model.Relationship;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.merge.rules.MergeRules;
import io.hamilton.merge.rules.Normalizer;
import io.hamilton.merge.rules.TypeRules;
import io.hamilton.streams.data.Row;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The rules, applied to records: shards, identity keys, and the lookups through which references find their targets. */
public final class Rulebook {
    private final MergeRules rules;
    private final String fingerprint;

    /** {@code explains} is part of the fingerprint, so that asking for explanations later brings one for every entity. */
    public Rulebook(MergeRules rules, boolean explains) {
        this.rules = rules;
        this.fingerprint =
                Digest.of(List.of(rules.toString(), Boolean.toString(explains))).substring(0, 11);
    }

    public MergeRules rules() {
        return rules;
    }

    public String fingerprint() {
        return fingerprint;
    }

    /** The key under which all records that could be one entity meet. */
    public String shardOf(SourceRecord record) {
        String type =
                record.type().equals(Decision.TYPE) ? Decision.from(record).type() : record.type();
        if (rules.of(type).shardBy().isEmpty()) {
            return type;
        }
        List<String> values = new ArrayList<>(List.of(type));
        rules.of(type).shardBy().forEach(attribute -> values.add(valueOf(type, record, attribute)));
        return type + "/" + Digest.of(values).substring(0, 16);
    }

    /** A record's identity keys: for each, its attributes with their normalized values. */
    public List<Map<String, String>> identitiesOf(SourceRecord record) {
        TypeRules type = rules.of(record.type());
        if (type.identity().isEmpty()) {
            return type.similarity().isPresent() ? List.of() : List.of(Map.of("id", record.id()));
        }
        List<Map<String, String>> keys = new ArrayList<>();
        for (List<String> attributes : type.identity()) {
            Map<String, String> key = new LinkedHashMap<>();
            attributes.forEach(attribute -> key.put(attribute, valueOf(record, attribute)));
            if (!key.containsValue("")) {
                keys.add(key);
            }
        }
        return keys;
    }

    /** A name for an identity key. Keys made under other rules never equal it, so old and new rules never mix. */
    public String digestOf(Map<String, String> identity) {
        List<String> parts = new ArrayList<>(List.of(fingerprint));
        identity.forEach((attribute, value) -> Collections.addAll(parts, attribute, value));
        return Digest.of(parts);
    }

    /** A record's value as it is compared; empty if it is missing, null or blank. */
    public String valueOf(SourceRecord record, String attribute) {
        return valueOf(record.type(), record, attribute);
    }

    private String valueOf(String type, SourceRecord record, String attribute) {
        int dot = attribute.indexOf('.');
        Relationship relationship = (dot < 0 || record.attributes().containsKey(attribute))
                ? null
                : record.relationships().get(attribute.substring(0, dot));
        if (relationship == null || relationship.toMany()) {
            return normalize(type, attribute, record.attributes().get(attribute));
        }
        Reference reference = relationship.references().get(0);
        String name = attribute.substring(dot + 1);
        return normalize(
                type,
                attribute,
                normalize(reference.type(), name, reference.attributes().get(name)));
    }

    private String normalize(String type, String attribute, @Nullable Object value) {
        String text = Values.text(value);
        for (Normalizer normalizer : rules.of(type).normalizers(attribute)) {
            text = Values.isBlank(text) ? text : normalizer.apply(text);
        }
        return Values.isBlank(text) ? "" : text;
    }

    /** The lookup that a reference makes, or null if it can match nothing. */
    public @Nullable Lookup lookupOf(Reference reference) {
        return lookupOf(reference.type(), namesOf(reference), reference.attributes());
    }

    /** The lookup that finds these values of a type by the given attributes, or null if one of them is blank. */
    public @Nullable Lookup lookupOf(String type, List<String> attributes, Row values) {
        boolean spread = !rules.of(type).referencedBy().isEmpty();
        List<String> parts = new ArrayList<>(List.of(type, spread ? "spread" : "whole"));
        for (String attribute : attributes) {
            String value = normalize(type, attribute, values.get(attribute));
            if (value.isEmpty()) {
                return null;
            }
            Collections.addAll(parts, attribute, value);
        }
        return new Lookup(Digest.of(parts), spread ? null : type);
    }

    public static List<String> namesOf(Reference reference) {
        return reference.attributes().keySet().stream().sorted().toList();
    }
}
