package io.hamilton.examples.bench;

import io.hamilton.streams.data.Json;
import java.util.SplittableRandom;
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

        static Reading random(SplittableRandom random, int key, long time) {
            return new Reading(
                    "sensor-" + key,
                    "site-" + key % 100,
                    time,
                    random.nextInt(2000, 10_000) / 100.0,
                    random.nextInt(100),
                    random.nextInt(9800, 10_400) / 10.0,
                    random.nextInt(100),
                    random.nextInt(4) == 0 ? "degraded" : "ok");
        }

        public boolean inHumidAir() {
            return humidity >= 50;
        }

        public Celsius toCelsius() {
            return new Celsius(sensor, time, (tempF - 32) * 5 / 9);
        }
    }

    public record Celsius(String sensor, long time, double tempC) {}

    public record Summary(long count, double sum, double max, long start) {}

    public record Totals(long count, double sum, double max) {
        public static final Totals NONE = new Totals(0, 0, -Double.MAX_VALUE);

        public Summary from(long start) {
            return new Summary(count, sum, max, start);
        }

        public Totals plus(double temp) {
            return new Totals(count + 1, sum + temp, Math.max(max, temp));
        }
    }
}
