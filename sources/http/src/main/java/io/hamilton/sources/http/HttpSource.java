package io.hamilton.sources.http;

import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Polls endpoints that each give a full snapshot, and sends only what has changed, also across restarts.
 *
 * <p>A record that is gone from its endpoint is removed, unless another endpoint of this source lists it. A fetch that
 * fails, is cut off or does not parse changes nothing, and does not stop the other endpoints. Where several endpoints
 * list the same record, the one that was added first has the say.
 */
public final class HttpSource extends StatefulSource<String, SourceRecord> {
    private static final Logger LOG = LoggerFactory.getLogger(HttpSource.class);

    private final List<Endpoint> endpoints;
    private final @Nullable Duration pollInterval;
    private final Limits limits;
    private final Consumer<SourceRecord> check;
    private final Consumer<FeedProblem> onProblem;

    private HttpSource(Builder builder) {
        super(Topic.of(builder.name, SourceRecord.class));
        endpoints = List.copyOf(builder.endpoints.values());
        pollInterval = builder.pollInterval;
        limits = new Limits(
                builder.timeout, builder.attempts, builder.maxBytes, builder.maxPages, builder.maxRecordBytes);
        check = builder.check;
        onProblem = builder.onProblem;
    }

    /** The name is that of the source's topic and state. The records' own source is named in their documents. */
    public static Builder builder(String name) {
        return new Builder(name);
    }

    @Override
    public boolean isFinite() {
        return pollInterval == null;
    }

    @Override
    public void run(SourceContext<String, SourceRecord> context) throws Exception {
        try (Poller poller = new Poller(context, endpoints, limits, check, onProblem)) {
            do {
                poller.poll();
            } while (pollInterval != null && context.sleep(pollInterval));
        }
    }

    /** Collects the settings of a source. */
    public static final class Builder {
        private final String name;
        private final Map<String, Endpoint> endpoints = new LinkedHashMap<>();
        private @Nullable Duration pollInterval = Duration.ofMinutes(1);
        private Duration timeout = Duration.ofSeconds(60);
        private int attempts = 3;
        private long maxBytes = 1L << 30;
        private int maxPages = 10_000;
        private int maxRecordBytes = 1_000_000;
        private Consumer<SourceRecord> check = record -> {};
        private Consumer<FeedProblem> onProblem = problem -> LOG.warn("{}", problem);

        private Builder(String name) {
            this.name = name;
        }

        /** Adds an endpoint. Taking one out of a later version of the program removes its records. */
        public Builder endpoint(Endpoint endpoint) {
            if (endpoints.putIfAbsent(endpoint.id(), endpoint) != null) {
                throw new ConfigurationException("The endpoint " + endpoint + " is listed twice");
            }
            return this;
        }

        /** The pause between rounds. The default is a minute. */
        public Builder pollEvery(Duration interval) {
            check(interval.toMillis(), "pollEvery");
            pollInterval = interval;
            return this;
        }

        /** Reads each endpoint once, and ends. */
        public Builder once() {
            pollInterval = null;
            return this;
        }

        /** How long one request may take, with its whole body. The default is a minute. */
        public Builder timeout(Duration limit) {
            check(limit.toMillis(), "timeout");
            timeout = limit;
            return this;
        }

        /** How often a request is tried in one round, if it fails in a way that may pass. The default is 3. */
        public Builder attempts(int count) {
            check(count, "attempts");
            attempts = count;
            return this;
        }

        /** The size of a snapshot, unpacked and over all its pages. The default is 1 GiB. It is held on disk. */
        public Builder maxBytes(long limit) {
            check(limit, "maxBytes");
            maxBytes = limit;
            return this;
        }

        /** The default is 10,000. */
        public Builder maxPages(int limit) {
            check(limit, "maxPages");
            maxPages = limit;
            return this;
        }

        /** A record that is larger as JSON is invalid. The default of 1,000,000 is what fits a message by Kafka's. */
        public Builder maxRecordBytes(int limit) {
            check(limit, "maxRecordBytes");
            maxRecordBytes = limit;
            return this;
        }

        /** Takes a record as invalid if this throws {@link IllegalArgumentException}, as {@code rules::check} does. */
        public Builder checkEach(Consumer<SourceRecord> recordCheck) {
            check = recordCheck;
            return this;
        }

        /** Hears of each problem, on the source's thread. The default logs it. Throwing stops the application. */
        public Builder onProblem(Consumer<FeedProblem> listener) {
            onProblem = listener;
            return this;
        }

        public HttpSource build() {
            if (endpoints.isEmpty()) {
                throw new ConfigurationException("The source '" + name + "' needs at least one endpoint");
            }
            return new HttpSource(this);
        }

        private static void check(long value, String setting) {
            if (value < 1) {
                throw new ConfigurationException(setting + " must be above zero");
            }
        }
    }
}
