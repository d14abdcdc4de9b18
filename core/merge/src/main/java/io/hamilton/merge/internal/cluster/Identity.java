package io.hamilton.merge.internal.cluster;

import io.hamilton.merge.internal.common.Lookup;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An entity's uuid, and what the later stages have been told under it.
 *
 * @param born when the entity was founded, by the partition's count of changes
 * @param draft the digest of its last draft, or null if it has never been published
 * @param faces the digest of each part of its faces
 */
record Identity(
        String uuid, long born, @Nullable String draft, List<String> faces, List<String> offers, List<Lookup> asks) {

    Identity(String uuid, long born) {
        this(uuid, born, null, List.of(), List.of(), List.of());
    }
}
