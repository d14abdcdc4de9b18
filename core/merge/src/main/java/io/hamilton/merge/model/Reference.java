package io.hamilton.merge.model;

import io.hamilton.streams.data.Row;

/** Picks out an entity of a type by some of its attributes, whichever source they came from. */
public record Reference(String type, Row attributes) {

    public Reference {
        if (type.isBlank() || attributes.isEmpty()) {
            throw new IllegalArgumentException("A reference needs a type and at least one attribute");
        }
    }
}
