package io.hamilton.examples.bench;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.examples.bench.Model.Celsius;
import io.hamilton.examples.bench.Model.Reading;
import io.hamilton.examples.bench.Model.Totals;
import java.util.Properties;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Suppressed;
import org.apache.kafka.streams.kstream.TimeWindows;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.state.KeyValueStore;

/** The jobs on Kafka Streams, with RocksDB behind a record cache of the same size as ours. */
final class KafkaStreamsRunner implements Runner {
    private static final String STORE = "totals";

    @Override
    public void run(Trial trial, Meter meter) {
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, Reading> readings = builder.stream(
                        trial.input(), Consumed.with(Serdes.String(), Model.jackson(Reading.class)))
                .peek((key, reading) -> meter.tick());
        switch (trial.job()) {
            case MAP, LATENCY ->
                readings.filter((key, reading) -> reading.inHumidAir())
                        .mapValues(Reading::toCelsius)
                        .to(trial.output(), Produced.with(Serdes.String(), Model.jackson(Celsius.class)));
            case WINDOW ->
                readings.groupByKey()
                        .windowedBy(TimeWindows.ofSizeWithNoGrace(Trial.WINDOW))
                        .aggregate(
                                () -> Totals.NONE,
                                (key, reading, totals) -> totals.plus(reading.tempF()),
                                Materialized.with(Serdes.String(), Model.jackson(Totals.class)))
                        // Unlike EmitStrategy.onWindowClose, this leaves the record cache in use.
                        .suppress(Suppressed.untilWindowCloses(Suppressed.BufferConfig.unbounded()))
                        .toStream()
                        .map((window, totals) -> KeyValue.pair(
                                window.key(), totals.from(window.window().start())))
                        .to(trial.output(), Produced.with(Serdes.String(), Model.jackson(Model.Summary.class)));
            default -> {
                builder.addStateStore(org.apache.kafka.streams.state.Stores.keyValueStoreBuilder(
                                org.apache.kafka.streams.state.Stores.persistentKeyValueStore(STORE),
                                Serdes.String(),
                                Model.jackson(Totals.class))
                        .withCachingEnabled());
                readings.processValues(OnNewMaximum::new, STORE)
                        .to(trial.output(), Produced.with(Serdes.String(), Model.jackson(Totals.class)));
            }
        }
        meter.start();
        try (KafkaStreams streams = new KafkaStreams(builder.build(), properties(trial))) {
            streams.setUncaughtExceptionHandler(error -> {
                meter.fail(error);
                return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
            });
            streams.setStateListener((now, before) -> {
                if (now == KafkaStreams.State.RUNNING && trial.job() == Job.RESTORE) {
                    meter.stop(trial.setup().keys());
                }
            });
            streams.start();
            var unused = meter.result();
            // A member that stayed in its group would make the next run wait out its session.
            streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        }
    }

    private static Properties properties(Trial trial) {
        Properties properties = new Properties();
        properties.put(StreamsConfig.APPLICATION_ID_CONFIG, trial.id());
        properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, trial.broker());
        properties.put(StreamsConfig.STATE_DIR_CONFIG, trial.folder());
        properties.put(
                StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                trial.isExactlyOnce() ? StreamsConfig.EXACTLY_ONCE_V2 : StreamsConfig.AT_LEAST_ONCE);
        properties.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, trial.setup().threads());
        if (trial.job() == Job.LATENCY) {
            return properties;
        }
        properties.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, Trial.COMMIT_INTERVAL.toMillis());
        properties.put(
                StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, trial.setup().cacheBytes());
        Trial.CONSUMER.forEach((name, value) -> properties.put(StreamsConfig.consumerPrefix(name), value));
        Trial.PRODUCER.forEach((name, value) -> properties.put(StreamsConfig.producerPrefix(name), value));
        return properties;
    }

    /** A processor, because a cached aggregation would merge away some of the new maxima. */
    @SuppressWarnings("NullAway.Init") // Kafka Streams calls init first
    private static final class OnNewMaximum extends ContextualFixedKeyProcessor<String, Reading, Totals> {
        private KeyValueStore<String, Totals> store;

        @Override
        public void init(FixedKeyProcessorContext<String, Totals> context) {
            super.init(context);
            store = context.getStateStore(STORE);
        }

        @Override
        public void process(FixedKeyRecord<String, Reading> record) {
            Totals before = requireNonNullElse(store.get(record.key()), Totals.NONE);
            Totals after = before.plus(record.value().tempF());
            store.put(record.key(), after);
            if (after.max() > before.max()) {
                context().forward(record.withValue(after));
            }
        }
    }
}
