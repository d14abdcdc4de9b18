package io.hamilton.merge.internal.common;

import com.fasterxml.jackson.annotation.JsonInclude;
import org.jspecify.annotations.Nullable;

/**
 * A type with values for some of its attributes: where references and the entities that match them meet.
 *
 * @param wholeType the type, if all its lookups are resolved in one partition; null if they are spread by value
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Lookup(String id, @Nullable String wholeType) {

    public String route() {
        return wholeType != null ? wholeType : id;
    }
}
