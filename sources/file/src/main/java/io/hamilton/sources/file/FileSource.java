package io.hamilton.sources.file;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.formats.Format;
import io.hamilton.formats.UnavailableException;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends the records of all files in a folder and below it: those that a file sink wrote, with their keys, timestamps and
 * partitions, and plain files of JSON, CSV or any other {@link Format}.
 *
 * <p>Each record is sent once, across restarts, since the position in each file commits with its records. A later run
 * sends what was added since, and fails if records that were sent have changed. A malformed record goes to the
 * application's bad-record handler. An outage of the origin is waited out.
 */
public final class FileSource<V> extends StatefulSource<String, V> {
    private static final Logger LOG = LoggerFactory.getLogger(FileSource.class);
    private static final Duration OUTAGE_PAUSE = Duration.ofSeconds(5);

    private final Origin origin;
    private final Decoder<V> decoder;
    private final Predicate<String> include;
    private final double replaySpeed;
    private final @Nullable Duration watchInterval;
    private final Duration shutdownTimeout;

    private FileSource(Builder builder, Class<V> type) {
        super(Topic.of(builder.name, type));
        origin = builder.origin;
        decoder = new Decoder<>(builder.format, builder.loader, builder.keyField, builder.timeField, type);
        include = builder.include;
        replaySpeed = builder.replaySpeed;
        watchInterval = builder.watchInterval;
        shutdownTimeout = requireNonNullElse(builder.shutdownTimeout, super.shutdownTimeout());
    }

    /** A source of the rows in a local folder. */
    public static FileSource<Row> of(Path folder) {
        return builder(folder).build();
    }

    public static Builder builder(Path folder) {
        return builder(Origin.of(folder));
    }

    public static Builder builder(Origin origin) {
        return new Builder(origin);
    }

    /** Lists the origin, to give the topic as many partitions as its folders show. */
    @Override
    public Topic<String, V> defaultTopic() {
        try (origin) {
            origin.open();
            int highest = list().keySet().stream().reduce(Layout.NO_PARTITION, Math::max);
            return highest == Layout.NO_PARTITION
                    ? super.defaultTopic()
                    : super.defaultTopic().withPartitions(highest + 1);
        } catch (IOException e) {
            throw new ConfigurationException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public boolean isFinite() {
        return watchInterval == null;
    }

    @Override
    public void open() throws IOException {
        origin.open();
    }

    @Override
    public void run(SourceContext<String, V> context) throws IOException {
        Doubts doubts = new Doubts(!isFinite());
        Duration pause;
        do {
            try {
                sendAll(doubts, context);
                pause = watchInterval;
            } catch (UnavailableException e) {
                LOG.warn("{}; trying again in {} s", e.getMessage(), OUTAGE_PAUSE.toSeconds());
                pause = OUTAGE_PAUSE;
            }
            context.flush();
        } while (pause != null && context.sleep(pause));
    }

    private Map<Integer, List<OriginFile>> list() throws IOException {
        return Layout.byPartition(
                origin.list().stream().filter(file -> include.test(file.path())).toList());
    }

    private void sendAll(Doubts doubts, SourceContext<String, V> context) throws IOException {
        List<Lane<V>> lanes = new ArrayList<>();
        list().forEach((partition, files) -> lanes.add(new Lane<>(partition, files, decoder, doubts, context)));
        if (lanes.isEmpty() && isFinite()) {
            LOG.warn("{} has no files to read", origin.name());
        }
        try {
            sendInTimeOrder(lanes, context);
        } finally {
            for (Lane<V> lane : lanes) {
                lane.close();
            }
        }
    }

    /** One partition after another would make all but the first look late to whatever regroups them. */
    private void sendInTimeOrder(List<Lane<V>> lanes, SourceContext<String, V> context) throws IOException {
        Queue<Lane<V>> ready = new PriorityQueue<>(
                Comparator.comparingLong(lane -> requireNonNullElse(lane.nextTimestamp(), Long.MIN_VALUE)));
        for (Lane<V> lane : lanes) {
            if (lane.advance()) {
                ready.add(lane);
            }
        }
        Replay replay = new Replay(replaySpeed, System::nanoTime);
        while (!ready.isEmpty() && context.isRunning()) {
            Lane<V> earliest = ready.remove();
            Duration wait = replay.waitFor(earliest.nextTimestamp());
            if (!wait.isZero()) {
                context.flush();
                if (!context.sleep(wait)) {
                    return;
                }
            }
            earliest.send();
            if (earliest.advance()) {
                ready.add(earliest);
            }
        }
    }

    @Override
    public void close() throws IOException {
        origin.close();
    }

    @Override
    public Duration shutdownTimeout() {
        return shutdownTimeout;
    }

    /** Collects the settings of a source. Not thread-safe. */
    @SuppressWarnings("NullAway") // it does not read the nullness of type arguments
    public static final class Builder {
        private final Origin origin;
        private String name;
        private @Nullable Format format;
        private CheckedFunction<@Nullable Object, @Nullable Object> loader = value -> value;
        private @Nullable String keyField;
        private @Nullable String timeField;
        private Predicate<String> include = Layout::holdsData;
        private double replaySpeed;
        private @Nullable Duration watchInterval;
        private @Nullable Duration shutdownTimeout;

        private Builder(Origin origin) {
            this.origin = origin;
            name = SourceNames.after(origin.name());
        }

        /** Names the source, and so its topic and stored positions. The default is the folder's name. */
        public Builder name(String sourceName) {
            name = sourceName;
            return this;
        }

        /** Reads every file in one format. By default {@code .csv}, {@code .tsv} and {@code .json} decide, and all else is JSON Lines. */
        public Builder format(Format ofEveryFile) {
            format = ofEveryFile;
            return this;
        }

        /** Reshapes each value that the format reads, such as into a row of {@code _key}, {@code _value} and {@code _timestamp}. */
        public Builder loader(CheckedFunction<@Nullable Object, @Nullable Object> reshape) {
            loader = reshape;
            return this;
        }

        /** Takes the key from a field of the value, in place of {@code _key}. */
        public Builder key(String field) {
            keyField = field;
            return this;
        }

        /** Takes the timestamp from a field of the value, in place of {@code _timestamp}. */
        public Builder timestamp(String field) {
            timeField = field;
            return this;
        }

        /** Chooses files by their paths below the folder. The default leaves out hidden, temporary and marker files. */
        public Builder include(Predicate<String> path) {
            include = path;
            return this;
        }

        /** Spaces messages by their timestamps: 1 is the original pace, and 2 twice as fast. The default, 0, never waits. */
        public Builder replaySpeed(double factor) {
            if (!(factor >= 0)) {
                throw new ConfigurationException("Cannot replay at speed " + factor + ": give 0 or more");
            }
            replaySpeed = factor;
            return this;
        }

        /** Keeps running, and lists the folder again after each pause to find new files and new records. */
        public Builder watch(Duration interval) {
            if (interval.isNegative() || interval.isZero()) {
                throw new ConfigurationException(
                        "Cannot watch a folder every " + interval + ": give a time above zero");
            }
            watchInterval = interval;
            return this;
        }

        /** Sets how long the source may take to stop. */
        public Builder shutdownTimeout(Duration timeout) {
            shutdownTimeout = timeout;
            return this;
        }

        /** A source of JSON objects. */
        public FileSource<Row> build() {
            return build(Row.class);
        }

        /** A source of values that are bound to a class. {@code Object.class} takes any JSON. */
        public <V> FileSource<V> build(Class<V> type) {
            return new FileSource<>(this, type);
        }
    }
}
