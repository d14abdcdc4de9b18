package io.hamilton.streams.data;

/**
 * A promise that neither a value nor anything inside it is ever changed. Branches and sinks then share it uncopied, and
 * a store with a serde caches it as an object.
 */
public interface Immutable {

    /** About how much heap the value takes, so that caches and batches stay within their bounds. */
    default long heapBytes() {
        return 512;
    }
}
