package io.hamilton.console;

import static java.util.Objects.requireNonNull;

import com.sun.net.httpserver.HttpServer;
import io.hamilton.streams.Application;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.topic.Topic;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Serves a read-only page about an application, and {@code /healthz}, {@code /readyz} and Prometheus's {@code /metrics}.
 * Start it once the pipeline is declared: {@code Console.start(app, 8080)}. It does not keep the JVM alive.
 *
 * <p>It listens on loopback, and answers only requests that are addressed to it. On any other address it needs a token,
 * without which it serves nothing but the health checks and the empty page.
 */
public final class Console implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Console.class);

    /** Enough that slow clients, and lookups that wait for a busy pipeline, do not hold up the health checks. */
    private static final int THREADS = 32;

    private final HttpServer server;
    private final ThreadPoolExecutor threads;
    private final @Nullable EntityFollower follower;

    private Console(Builder settings) throws IOException {
        server = HttpServer.create(new InetSocketAddress(settings.address, settings.port), 0);
        EntityIndex entities = null;
        if (settings.entities == null) {
            follower = null;
        } else {
            entities = new EntityIndex(settings.maxEntityBytes);
            follower = new EntityFollower(settings.app, entities, settings.entities, settings.explanations);
        }
        threads = new ThreadPoolExecutor(
                THREADS,
                THREADS,
                5,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                task -> daemon(task, "hamilton-console"));
        threads.allowCoreThreadTimeOut(true);
        server.setExecutor(threads);
        server.createContext(
                "/",
                new Routes(settings.app, entities, new Gate(settings.address.isLoopbackAddress(), settings.token)));
        // The server's thread takes after the one that starts it, and must not keep the JVM alive.
        CompletableFuture.runAsync(server::start, threads).join();
        LOG.info("The console is at {}", address());
    }

    /** Starts a console on loopback. Port 0 takes a free one. */
    public static Console start(Application app, int port) {
        return builder(app).port(port).start();
    }

    public static Builder builder(Application app) {
        return new Builder(app);
    }

    /** Where the page is, with the port that was taken. */
    public URI address() {
        String host = server.getAddress().getAddress().getHostAddress().replaceFirst("%.*", "");
        return URI.create("http://" + (host.contains(":") ? "[" + host + "]" : host) + ":"
                + server.getAddress().getPort() + "/");
    }

    /** Stops serving. The application goes on. */
    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
        if (follower != null) {
            follower.close();
        }
    }

    static Thread daemon(Runnable task, String name) {
        Thread thread = new Thread(task, name);
        thread.setDaemon(true);
        return thread;
    }

    /** Collects the settings of a console. */
    public static final class Builder {
        private static final int SHORTEST_TOKEN = 16;

        private final Application app;
        private InetAddress address = InetAddress.getLoopbackAddress();
        private int port = 8080;
        private @Nullable String token;
        private @Nullable String entities;
        private @Nullable String explanations;
        private long maxEntityBytes = Runtime.getRuntime().maxMemory() / 8;

        private Builder(Application app) {
            this.app = app;
        }

        /** The default is 8080, and 0 takes a free one. */
        public Builder port(int number) {
            if (number < 0 || number > 65_535) {
                throw new ConfigurationException("The console's port must be from 0 to 65535, not " + number);
            }
            port = number;
            return this;
        }

        /** Listens on another address, and serves data only to those who send {@code Authorization: Bearer <token>}. */
        public Builder listenOn(InetAddress where, @Nullable String secret) {
            // A browser can send nothing else in a header. The line end of a mounted secret is the usual culprit.
            if (secret == null || secret.length() < SHORTEST_TOKEN || !secret.matches("\\p{Graph}+")) {
                throw new ConfigurationException("The console's token needs at least " + SHORTEST_TOKEN
                        + " characters of ASCII, without spaces or line ends");
            }
            address = requireNonNull(where, "where");
            token = secret;
            return this;
        }

        /** Lets the page explore the entities that a merge writes to a topic. */
        public Builder entities(Topic<String, ?> entityTopic) {
            entities = entityTopic.name();
            return this;
        }

        /** Like {@link #entities(Topic)}, and shows why each is as it is. */
        public Builder entities(Topic<String, ?> entityTopic, Topic<String, ?> explanationTopic) {
            explanations = explanationTopic.name();
            return entities(entityTopic);
        }

        /** The heap for the console's copy of the entities. The default is an eighth of it; the page says if that is too little. */
        public Builder maxEntityBytes(long bytes) {
            if (bytes < 1) {
                throw new ConfigurationException("The console's maxEntityBytes must be at least 1, not " + bytes);
            }
            maxEntityBytes = bytes;
            return this;
        }

        /**
         * Starts serving, without waiting for Kafka.
         *
         * @throws HamiltonException if the port cannot be had
         */
        public Console start() {
            try {
                return new Console(this);
            } catch (IOException e) {
                throw new HamiltonException(
                        "Cannot start the console on " + address.getHostAddress() + ", port " + port + ": "
                                + e.getMessage() + "; port 0 takes a free one",
                        e);
            }
        }
    }
}
