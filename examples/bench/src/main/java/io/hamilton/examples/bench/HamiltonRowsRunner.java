package io.hamilton.examples.bench;

import static io.hamilton.streams.data.Column.col;
import static io.hamilton.streams.window.Aggregators.all;
import static io.hamilton.streams.window.Aggregators.count;
import static io.hamilton.streams.window.Aggregators.max;
import static io.hamilton.streams.window.Aggregators.sum;

import io.hamilton.examples.bench.Model.Totals;
import io.hamilton.streams.Application;
import io.hamilton.streams.window.Window;

/** The jobs on this library, with rows and column expressions. */
final class HamiltonRowsRunner extends HamiltonRunner {

    @Override
    void define(Application app, Trial trial, Meter meter) {
        var readings = app.dataframe(app.topic(trial.input())).update(reading -> meter.tick());
        switch (trial.job()) {
            case MAP ->
                readings.filter(col("humidity").ge(50))
                        .set("tempC", col("tempF").minus(32).times(5).div(9))
                        .select("sensor", "time", "tempC")
                        .toTopic(app.topic(trial.output()));
            case WINDOW ->
                readings.window(
                                Window.tumbling(Trial.WINDOW),
                                all(
                                        count().as("count"),
                                        sum("tempF").as("sum"),
                                        max("tempF").as("max")))
                        .whenFinal()
                        .apply(window -> window.value().set("start", window.start()))
                        .toTopic(app.topic(trial.output()));
            default ->
                readings.expandStateful((row, state) -> onNewMaximum(row.getDouble("tempF"), state))
                        .toTopic(app.topic(trial.output(), Totals.class));
        }
    }
}
