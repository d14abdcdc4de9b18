package io.hamilton.examples.bench;

import static io.hamilton.streams.data.Column.col;

import io.hamilton.examples.bench.Model.Totals;
import io.hamilton.streams.Application;

/** The jobs on this library, with rows and column expressions. */
final class HamiltonRowsRunner implements Runner {

    @Override
    public void run(Trial trial, Meter meter) {
        try (Application app = HamiltonRunner.application(trial)) {
            var readings = app.dataframe(app.topic(trial.input())).update(reading -> meter.tick());
            switch (trial.job()) {
                case MAP ->
                    readings.filter(col("humidity").ge(50))
                            .set("tempC", col("tempF").minus(32).times(5).div(9))
                            .select("sensor", "time", "tempC")
                            .toTopic(app.topic(trial.output()));
                case STATE ->
                    readings.expandStateful((row, state) -> HamiltonRunner.onNewMaximum(row.getDouble("tempF"), state))
                            .toTopic(app.topic(trial.output(), Totals.class));
            }
            app.runUntilDrained();
        }
    }
}
