package io.hamilton.streams.data;

import static io.hamilton.streams.data.JsonSyntax.UNSURE;
import static io.hamilton.streams.data.JsonSyntax.byteAt;
import static io.hamilton.streams.data.JsonSyntax.skipSpace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks a JSON object and notes where its values lie. The messages of a topic mostly have the same names in the same
 * order, so it expects those of the last few, and has only to compare bytes. Thread-safe.
 */
final class ObjectScanner {
    /** Below each of Jackson's limits on the length of a name or a text. */
    private static final int LONGEST = 50_000;

    private static final int SHAPES_KEPT = 8;

    /** The names of an object, and the bytes that lead up to each value, such as <code>,"temp":</code>. Immutable. */
    static final class Shape {
        final ColumnNames names;
        private final byte[][] leads;

        private Shape(ColumnNames names, byte[][] leads) {
            this.names = names;
            this.leads = leads;
        }
    }

    // Threads may race for these; any shape that they see is whole, and a wrong guess only costs time.
    private final @Nullable Shape[] recent = new Shape[SHAPES_KEPT];
    private int lastMatched;
    private int lastLearned;

    /** Returns null if the text is not surely an object with distinct names. */
    @Nullable
    ScannedObject scan(byte[] json) {
        if (json.length > LONGEST) {
            return null;
        }
        int first = lastMatched;
        for (int tried = 0; tried < SHAPES_KEPT; tried++) {
            int slot = (first + tried) % SHAPES_KEPT;
            Shape shape = recent[slot];
            ScannedObject scanned = shape == null ? null : match(json, shape);
            if (scanned != null) {
                if (tried > 0) {
                    lastMatched = slot;
                }
                return scanned;
            }
        }
        Shape shape = learn(json);
        if (shape == null) {
            return null;
        }
        int slot = (lastLearned + 1) % SHAPES_KEPT;
        recent[slot] = shape;
        lastLearned = slot;
        lastMatched = slot;
        return match(json, shape);
    }

    private static @Nullable ScannedObject match(byte[] json, Shape shape) {
        int[] bounds = new int[2 * shape.leads.length];
        int at = 0;
        for (int field = 0; field < shape.leads.length; field++) {
            byte[] lead = shape.leads[field];
            int start = at + lead.length;
            if (start > json.length || !Arrays.equals(json, at, start, lead, 0, lead.length)) {
                return null;
            }
            at = JsonSyntax.skipValue(json, start, 1);
            if (at == UNSURE) {
                return null;
            }
            bounds[2 * field] = start;
            bounds[2 * field + 1] = at;
        }
        at = skipSpace(json, at);
        return (byteAt(json, at) == '}' && skipSpace(json, at + 1) == json.length)
                ? new ScannedObject(json, shape, bounds)
                : null;
    }

    private static @Nullable Shape learn(byte[] json) {
        ColumnNames names = new ColumnNames(8);
        List<byte[]> leads = new ArrayList<>();
        for (int end = 0; byteAt(json, skipSpace(json, end)) == (end == 0 ? '{' : ','); ) {
            int quote = skipSpace(json, skipSpace(json, end) + 1);
            int start = JsonSyntax.skipName(json, quote);
            if (start == UNSURE) {
                return null;
            }
            String name = ScannedObject.text(json, quote, JsonSyntax.skipValue(json, quote, 1));
            leads.add(Arrays.copyOfRange(json, end, start));
            end = JsonSyntax.skipValue(json, start, 1);
            if (end == UNSURE || names.find(name) >= 0) {
                return null;
            }
            names.add(name);
        }
        return leads.isEmpty() ? null : new Shape(names, leads.toArray(byte[][]::new));
    }
}
