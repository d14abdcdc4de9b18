package io.hamilton.merge.internal.common;

import org.jspecify.annotations.Nullable;

/**
 * A type with values for some of its attributes: where references and the entities that match them meet.
 *
 * @param wholeType the type, if all its lookups are resolved in one partition; null if they are spread by value
 */
public record Lookup(String id, @Nullable String wholeType) {

    public static Lookup read(Unpacker in) {
        return new Lookup(in.text(), in.optionalText());
    }

    public Packer write(Packer out) {
        return out.text(id).optionalText(wholeType);
    }

    public String route() {
        return wholeType != null ? wholeType : id;
    }
}
