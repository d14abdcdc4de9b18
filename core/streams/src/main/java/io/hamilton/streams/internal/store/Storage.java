package io.hamilton.streams.internal.store;

import io.hamilton.state.ByteStore;
import org.jspecify.annotations.Nullable;

/** Where stores live on this machine. Thread-safe, and several processes may share it. */
public interface Storage extends AutoCloseable {

    /** The sole right to use one partition of a store. */
    interface Lease extends AutoCloseable {
        ByteStore open();

        /** Deletes the contents. The store must be closed. */
        void wipe();

        @Override
        void close();
    }

    /** A name that no other running thread has, and that a thread started here after a crash gets again. */
    interface Identity extends AutoCloseable {
        String id();

        @Override
        void close();
    }

    /** Returns null while another thread or process holds the lease. */
    @Nullable
    Lease tryLease(String store, int partition);

    boolean holds(String store, int partition);

    Identity claimIdentity();

    @Override
    void close();
}
