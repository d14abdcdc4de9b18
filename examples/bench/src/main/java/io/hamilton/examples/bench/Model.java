package io.hamilton.examples.bench;

import io.hamilton.streams.data.Json;
import org.apache.kafka.common.serialization.Serde;

/** The records and the arithmetic that all engines share, so that they differ in nothing else. */
public final class Model {

    private Model() {}

    /** JSON through Jackson alone, which is how the peers' users read it. */
    public static <T> Serde<T> jackson(Class<T> type) {
        return Json.serde(Json.newMapper(), type);
    }

    /** About 140 bytes as JSON. */
    public record Reading(
            String sensor,
            String site,
            long time,
            double tempF,
            int humidity,
            double pressure,
            int battery,
            String status) {

        public boolean isHumid() {
            return humidity >= 50;
        }

        public Celsius toCelsius() {
            return new Celsius(sensor, time, (tempF - 32) * 5 / 9);
        }
    }

    public record Celsius(String sensor, long time, double tempC) {}

    public record Totals(long count, double sum, double max) {
        public static final Totals NONE = new Totals(0, 0, -Double.MAX_VALUE);

        public Totals plus(double temp) {
            return new Totals(count + 1, sum + temp, Math.max(max, temp));
        }
    }
}
