package io.hamilton.examples.flink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.examples.bench.Engine;
import io.hamilton.examples.bench.Meter;
import io.hamilton.examples.bench.Model;
import io.hamilton.examples.bench.Model.Reading;
import io.hamilton.examples.bench.Model.Totals;
import io.hamilton.examples.bench.Runner;
import io.hamilton.examples.bench.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichFlatMapFunction;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamUtils;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serializer;

/** The jobs on a local Flink, with object reuse and without a shuffle, since the input is already partitioned by key. */
public final class FlinkRunner implements Runner {
    private static final Deserializer<Reading> READER =
            Model.jackson(Reading.class).deserializer();
    private static final Serializer<Object> WRITER = Model.jackson(Object.class).serializer();

    /** Flink serializes its functions, so they reach the meter through here. */
    private static final CompletableFuture<Meter> METER = new CompletableFuture<>();

    /** A key, and a value as JSON. */
    @SuppressWarnings("ArrayRecordComponent") // a carrier that is never compared
    public record Output(String key, byte[] json) {
        static Output of(String key, Object value) {
            return new Output(key, WRITER.serialize("", value));
        }
    }

    @Override
    public void run(Trial trial, Meter meter) throws Exception {
        METER.complete(meter);
        StreamExecutionEnvironment flink = StreamExecutionEnvironment.createLocalEnvironment(1, configuration(trial));
        WatermarkStrategy<Reading> watermarks = trial.job() == io.hamilton.examples.bench.Job.WINDOW
                ? WatermarkStrategy.forMonotonousTimestamps()
                : WatermarkStrategy.noWatermarks();
        DataStream<Reading> readings = flink.fromSource(source(trial), watermarks, "readings");
        KeyedStream<Reading, String> keyed = DataStreamUtils.reinterpretAsKeyedStream(readings, Reading::sensor);
        DataStream<Output> results = switch (trial.job()) {
            case MAP ->
                readings.filter(Reading::inHumidAir).map(reading -> Output.of(reading.sensor(), reading.toCelsius()));
            case WINDOW ->
                keyed.window(TumblingEventTimeWindows.of(Trial.WINDOW)).aggregate(new Sum(), new Summarize());
            default -> keyed.flatMap(new OnNewMaximum());
        };
        results.sinkTo(sink(trial));

        JobClient job = flink.executeAsync();
        var unused = job.getJobExecutionResult()
                .whenComplete((ended, failure) ->
                        meter.fail(requireNonNullElse(failure, new IllegalStateException("The job ended"))));
        meter.result();
        // Output is committed with a checkpoint, and Flink does not say when the one that covers the last record is
        // done.
        Thread.sleep(4 * Trial.COMMIT_INTERVAL.toMillis());
        job.stopWithSavepoint(
                        false,
                        Path.of(trial.folder(), "savepoint").toUri().toString(),
                        org.apache.flink.core.execution.SavepointFormatType.NATIVE)
                .get();
    }

    private static Configuration configuration(Trial trial) {
        Map<String, String> settings = new HashMap<>(Map.of(
                "state.backend.type",
                trial.engine() == Engine.FLINK_HEAP ? "hashmap" : "rocksdb",
                "pipeline.object-reuse",
                "true",
                "restart-strategy.type",
                "none",
                "taskmanager.memory.managed.size",
                "256m",
                "execution.checkpointing.interval",
                Trial.COMMIT_INTERVAL.toMillis() + "ms",
                "execution.checkpointing.incremental",
                "true",
                "execution.checkpointing.mode",
                trial.isExactlyOnce() ? "EXACTLY_ONCE" : "AT_LEAST_ONCE",
                "execution.checkpointing.dir",
                Path.of(trial.folder(), "checkpoints").toUri().toString()));
        List.of(
                        "rest.address",
                        "rest.bind-address",
                        "jobmanager.rpc.address",
                        "jobmanager.bind-host",
                        "taskmanager.host",
                        "taskmanager.bind-host")
                .forEach(name -> settings.put(name, "127.0.0.1"));
        return Configuration.fromMap(settings);
    }

    private static KafkaSource<Reading> source(Trial trial) {
        var source = KafkaSource.<Reading>builder()
                .setBootstrapServers(trial.broker())
                .setTopics(trial.input())
                .setGroupId(trial.id())
                .setStartingOffsets(OffsetsInitializer.earliest())
                .setValueOnlyDeserializer(new Read())
                .setProperty("isolation.level", "read_committed");
        Trial.CONSUMER.forEach((name, value) -> source.setProperty(name, value.toString()));
        return source.build();
    }

    private static KafkaSink<Output> sink(Trial trial) {
        String topic = trial.output();
        var sink = KafkaSink.<Output>builder()
                .setBootstrapServers(trial.broker())
                .setDeliveryGuarantee(
                        trial.isExactlyOnce() ? DeliveryGuarantee.EXACTLY_ONCE : DeliveryGuarantee.AT_LEAST_ONCE)
                .setTransactionalIdPrefix(trial.id())
                .setProperty("transaction.timeout.ms", "60000")
                .setRecordSerializer((output, context, time) ->
                        new ProducerRecord<>(topic, null, time, output.key().getBytes(UTF_8), output.json()));
        Trial.PRODUCER.forEach((name, value) -> sink.setProperty(name, value.toString()));
        return sink.build();
    }

    private static final class Read extends AbstractDeserializationSchema<Reading> {
        @Override
        public Reading deserialize(byte[] json) {
            METER.join().tick();
            return READER.deserialize("", json);
        }
    }

    @SuppressWarnings("NullAway.Init") // Flink calls open first
    private static final class OnNewMaximum extends RichFlatMapFunction<Reading, Output> {
        private transient ValueState<Totals> state;

        @Override
        public void open(OpenContext context) {
            state = getRuntimeContext().getState(new ValueStateDescriptor<>("totals", Totals.class));
        }

        @Override
        public void flatMap(Reading reading, Collector<Output> out) throws IOException {
            Totals before = requireNonNullElse(state.value(), Totals.NONE);
            Totals after = before.plus(reading.tempF());
            state.update(after);
            if (after.max() > before.max()) {
                out.collect(Output.of(reading.sensor(), after));
            }
        }
    }

    private static final class Sum implements AggregateFunction<Reading, Totals, Totals> {
        @Override
        public Totals createAccumulator() {
            return Totals.NONE;
        }

        @Override
        public Totals add(Reading reading, Totals totals) {
            return totals.plus(reading.tempF());
        }

        @Override
        public Totals getResult(Totals totals) {
            return totals;
        }

        @Override
        public Totals merge(Totals a, Totals b) {
            return new Totals(a.count() + b.count(), a.sum() + b.sum(), Math.max(a.max(), b.max()));
        }
    }

    private static final class Summarize implements WindowFunction<Totals, Output, String, TimeWindow> {
        @Override
        public void apply(String key, TimeWindow window, Iterable<Totals> totals, Collector<Output> out) {
            out.collect(Output.of(key, totals.iterator().next().from(window.getStart())));
        }
    }
}
