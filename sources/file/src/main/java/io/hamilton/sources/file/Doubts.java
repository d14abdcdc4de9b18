package io.hamilton.sources.file;

import java.util.HashMap;
import java.util.Map;

/**
 * Tells a file that is still being written from one that just ends badly. In a watched folder each file has the benefit
 * of the doubt, until it ends badly twice without having changed in between.
 */
final class Doubts {
    private final boolean watching;
    private final Map<String, String> revisions = new HashMap<>();

    Doubts(boolean watching) {
        this.watching = watching;
    }

    boolean mayBeUnfinished(OriginFile file) {
        return watching && !file.revision().equals(revisions.get(file.path()));
    }

    /** Notes that the file ended badly. */
    void note(OriginFile file) {
        revisions.put(file.path(), file.revision());
    }

    void forget(OriginFile file) {
        revisions.remove(file.path());
    }
}
