package io.hamilton.merge.rules;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One of the {@code sources} of a rules file.
 *
 * @param location an http or https address, or an absolute {@code file:} one
 * @param table how to read a CSV or JSON Lines table; null for a document of the source specification
 * @param headers sent with each request; they may hold secrets
 * @param maxRemovedShare a snapshot that would remove a larger share of its records is held back
 */
public record SourceEntry(
        java.net.URI location, @Nullable Table table, Map<String, String> headers, double maxRemovedShare) {

    /**
     * What a table does not say of itself.
     *
     * @param idColumn the column that is the id, and not an attribute
     * @param options {@code format}, {@code encoding} and {@code separator}, as far as they are given
     */
    public record Table(String source, String type, String idColumn, Map<String, String> options) {}

    /** Leaves out what may be secret. */
    @Override
    public String toString() {
        return "SourceEntry[" + location.getPath() + "]";
    }
}
