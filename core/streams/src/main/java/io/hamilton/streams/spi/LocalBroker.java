package io.hamilton.streams.spi;

import java.nio.file.Path;

/** A Kafka broker inside this process, which an application uses when it is given no address. */
public interface LocalBroker extends AutoCloseable {

    /** Starts local brokers. Found through {@link java.util.ServiceLoader}. */
    interface Provider {
        /** Starts a broker on loopback that keeps its data in the given folder, and returns once it takes requests. */
        LocalBroker start(Path dataDir);
    }

    /** The host and port that clients connect to. */
    String address();

    @Override
    void close();
}
