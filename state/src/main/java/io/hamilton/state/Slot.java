package io.hamilton.state;

import org.jspecify.annotations.Nullable;

/** What the cache knows of one key: an object, bytes, or that the key is absent. */
final class Slot {
    private static final int OVERHEAD_BYTES = 112;

    final byte[] key;

    // These two belong to the table.
    int hash;

    @Nullable
    Slot next;

    /** Changed since the last commit. */
    boolean dirty;

    /** The backing store is known not to hold this key, so a deletion need not be written. */
    boolean absentBelow;

    /** Used since the last eviction sweep. */
    boolean recent;

    private @Nullable Codec<?> codec;
    private @Nullable Object object;
    private byte @Nullable [] bytes;
    private int contentWeight;

    Slot(byte[] key) {
        this.key = key;
    }

    boolean isPresent() {
        return object != null || bytes != null;
    }

    int weight() {
        return OVERHEAD_BYTES + key.length + contentWeight;
    }

    <T> @Nullable T read(Codec<T> wanted) {
        if (wanted == codec && object != null) {
            @SuppressWarnings("unchecked") // the object was stored with this very codec
            T cached = (T) object;
            return wanted.isolate(cached);
        }
        byte[] encoded = encoded();
        return encoded == null ? null : wanted.decode(encoded);
    }

    /** Like {@link #read}, and keeps the decoded object for the next reader. */
    <T> @Nullable T readAndKeep(Codec<T> wanted) {
        T value = read(wanted);
        if (value != null && object == null) {
            int weight = wanted.weigh(value);
            if (weight != Codec.NOT_CACHEABLE) {
                // The bytes stay: this codec may be a narrower view of them than the one that wrote them.
                hold(wanted, wanted.isolate(value), bytes, contentWeight + weight);
            }
        }
        return value;
    }

    <T> void writeObject(Codec<T> codec, T value, int weight) {
        hold(codec, value, null, weight);
    }

    void writeBytes(byte @Nullable [] encoded) {
        hold(null, null, encoded, encoded == null ? 0 : encoded.length);
    }

    @SuppressWarnings("unchecked") // the object was stored with this very codec
    byte @Nullable [] encoded() {
        return bytes != null || codec == null || object == null ? bytes : ((Codec<Object>) codec).encode(object);
    }

    Slot copy() {
        Slot copy = new Slot(key);
        copy.takeContentOf(this);
        return copy;
    }

    void takeContentOf(Slot other) {
        hold(other.codec, other.object, other.bytes, other.contentWeight);
    }

    private void hold(@Nullable Codec<?> codec, @Nullable Object object, byte @Nullable [] bytes, int weight) {
        this.codec = codec;
        this.object = object;
        this.bytes = bytes;
        this.contentWeight = weight;
    }
}
