package io.hamilton.streams.state;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.type.TypeReference;
import org.jspecify.annotations.Nullable;

/**
 * Named values that belong to the key of the message being processed, and that survive restarts.
 *
 * <p>A value is stored as JSON, or as itself if it is a {@code byte[]}. State has value semantics: changing an object
 * after {@link #set}, or one that {@code get} returned, changes nothing stored. Immutable values (text, numbers, times,
 * and records made of them) are the fastest, since they are neither copied nor serialized between checkpoints.
 *
 * <p>Use a state only inside the callback that received it.
 */
public interface State {

    /** Returns the value, read as the class of the fallback, or the fallback if there is none. */
    <T> T get(String name, T fallback);

    /** Returns the value, or null if there is none. */
    <T> @Nullable T get(String name, Class<T> type);

    /** Returns a value of a generic type, or null if there is none. */
    <T> @Nullable T get(String name, TypeReference<T> type);

    /** Returns a value of a generic type, or the fallback if there is none. */
    default <T> T get(String name, TypeReference<T> type, T fallback) {
        return requireNonNullElse(get(name, type), fallback);
    }

    /** Stores a value, which does not expire. Null deletes it. */
    void set(String name, @Nullable Object value);

    /** Stores a value that expires. The state of a source has no expiry. */
    void set(String name, Object value, Expiry expiry);

    void delete(String name);

    boolean exists(String name);
}
