package io.hamilton.merge.internal.cluster;

import io.hamilton.merge.internal.common.Lookup;
import io.hamilton.merge.internal.common.Packer;
import io.hamilton.merge.internal.common.Unpacker;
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

    static Identity read(Unpacker in) {
        return new Identity(in.text(), in.number(), in.optionalText(), in.texts(), in.texts(), in.list(Lookup::read));
    }

    Packer write(Packer out) {
        return out.text(uuid)
                .number(born)
                .optionalText(draft)
                .texts(faces)
                .texts(offers)
                .list(asks, (same, lookup) -> lookup.write(same));
    }

    Identity(String uuid, long born) {
        this(uuid, born, null, List.of(), List.of(), List.of());
    }
}
