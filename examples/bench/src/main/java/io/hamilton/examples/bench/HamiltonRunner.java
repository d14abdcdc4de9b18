package io.hamilton.examples.bench;

import io.hamilton.examples.bench.Model.Celsius;
import io.hamilton.examples.bench.Model.Reading;
import io.hamilton.examples.bench.Model.Totals;
import io.hamilton.streams.Application;
import io.hamilton.streams.ApplicationBuilder;
import io.hamilton.streams.state.State;
import io.hamilton.streams.topic.Topic;
import java.nio.file.Path;
import java.util.List;
import org.apache.kafka.common.serialization.Serdes;

/** The jobs on this library, with records and lambdas. */
final class HamiltonRunner implements Runner {
    private final boolean plainJackson;

    HamiltonRunner(boolean plainJackson) {
        this.plainJackson = plainJackson;
    }

    @Override
    public void run(Trial trial, Meter meter) {
        try (Application app = application(trial)) {
            Topic<String, Reading> input = plainJackson
                    ? app.topic(trial.input(), Serdes.String(), Model.jackson(Reading.class))
                    : app.topic(trial.input(), Reading.class);
            var readings = app.dataframe(input).update(reading -> meter.tick());
            switch (trial.job()) {
                case MAP ->
                    readings.filter(Reading::isHumid)
                            .apply(Reading::toCelsius)
                            .toTopic(app.topic(trial.output(), Celsius.class));
                case STATE ->
                    readings.expandStateful((reading, state) -> onNewMaximum(reading.tempF(), state))
                            .toTopic(app.topic(trial.output(), Totals.class));
            }
            app.runUntilDrained();
        }
    }

    static List<Totals> onNewMaximum(double temp, State state) {
        Totals before = state.get("totals", Totals.NONE);
        Totals after = before.plus(temp);
        state.set("totals", after);
        return after.max() > before.max() ? List.of(after) : List.of();
    }

    static Application application(Trial trial) {
        ApplicationBuilder builder = Application.builder()
                .consumerGroup(trial.id())
                .brokerAddress(trial.broker())
                .stateDir(Path.of(trial.folder()))
                .guarantee(trial.guarantee())
                .checkpointInterval(Trial.COMMIT_INTERVAL)
                .cacheBytes(Trial.CACHE_BYTES);
        Trial.CONSUMER.forEach(builder::consumerProperty);
        Trial.PRODUCER.forEach(builder::producerProperty);
        return builder.build();
    }
}
