package io.hamilton.sinks.mongodb;

/** What a record does to the documents that it matches. */
public enum UpdateMethod {
    /** Sets the record's top-level fields in the first match, and keeps its other fields. */
    UPDATE_ONE,
    /** Sets the record's top-level fields in every match. A tombstone that deletes, deletes every match. */
    UPDATE_MANY,
    /** Replaces the first match, which keeps only its {@code _id}. */
    REPLACE_ONE
}
