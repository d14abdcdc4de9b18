package io.hamilton.merge.model;

/**
 * Something wrong with a document or a record.
 *
 * @param pointer where, as a JSON pointer; empty for the whole
 */
public record Problem(String pointer, String message) {

    @Override
    public String toString() {
        return pointer.isEmpty() ? message : pointer + ": " + message;
    }
}
