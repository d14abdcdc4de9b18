package io.hamilton.examples.bench;

import io.hamilton.streams.config.Guarantee;
import io.hamilton.streams.data.Json;
import java.time.Duration;
import java.util.Map;

/**
 * One run of one job on one engine.
 *
 * @param id names the trial's consumer group and its output topic
 */
public record Trial(String id, Job job, Engine engine, String broker, String input, Setup setup, String folder) {
    public static final Duration COMMIT_INTERVAL = Duration.ofSeconds(1);
    public static final Duration WINDOW = Duration.ofMinutes(1);
    public static final int PARTITIONS = 4;

    public static final Map<String, Object> CONSUMER =
            Map.of("max.poll.records", 1000, "fetch.max.bytes", 8 << 20, "fetch.max.wait.ms", 100);
    public static final Map<String, Object> PRODUCER =
            Map.of("batch.size", 128 << 10, "linger.ms", 20, "buffer.memory", 16L << 20);

    public String output() {
        return id + "-out";
    }

    public boolean isExactlyOnce() {
        return setup.guarantee() == Guarantee.EXACTLY_ONCE;
    }

    /** The main class of a trial's JVM. It takes the trial as JSON, and prints its {@link Meter.Result} as JSON. */
    public static void main(String[] arguments) throws Exception {
        Trial trial = Json.parse(arguments[0], Trial.class);
        Meter meter = new Meter(
                trial.job() == Job.LATENCY ? Long.MAX_VALUE : trial.setup().records(),
                trial.setup().threads() * trial.setup().instances() > 1);
        trial.engine().newRunner().run(trial, meter);
        System.out.println(Json.toText(meter.result()));
        System.exit(0);
    }
}
