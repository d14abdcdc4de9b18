package io.hamilton.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An ordered map from bytes to bytes, compared unsigned. One thread uses a store at a time. */
public interface ByteStore extends AutoCloseable {

    /** A key with its value. In {@link #write}, a null value deletes the key. */
    @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
    record Pair(byte[] key, byte @Nullable [] value) {}

    byte @Nullable [] get(byte[] key);

    /** Returns the first {@code limit} pairs with {@code from <= key < to}, starting at the top if reversed. */
    List<Pair> range(byte[] from, byte[] to, boolean reversed, int limit);

    /** Applies all changes in order, or none of them. */
    void write(List<Pair> changes);

    @Override
    void close();
}
