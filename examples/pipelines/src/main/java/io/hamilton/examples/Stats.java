package io.hamilton.examples;

import io.hamilton.sources.file.CsvSource;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.topic.Topic;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A CSV source, Kafka, and state by key. Killed and started again on the same folder, it goes on and stays exact. */
@Command(name = "stats", description = "Prints the count, sum and maximum of a column for each key, as JSON lines.")
public final class Stats implements Callable<Integer> {

    record Totals(long count, BigDecimal sum, @Nullable BigDecimal max, long leftOut) {
        static final Totals NONE = new Totals(0, BigDecimal.ZERO, null, 0);

        Totals plus(Row row, String column) {
            if (!row.isNumber(column)) {
                return new Totals(count, sum, max, leftOut + 1);
            }
            BigDecimal number = row.getDecimal(column);
            return new Totals(count + 1, sum.add(number), max == null ? number : max.max(number), leftOut);
        }
    }

    @Parameters(arity = "0..1", paramLabel = "FILE", description = "A CSV file. Default: a made-up sample.")
    private @Nullable Path file;

    @Option(names = "--key", paramLabel = "COL", description = "The column to group by.")
    private String key = "";

    @Option(names = "--value", paramLabel = "COL", description = "The column of numbers.")
    private String value = "";

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    @Mixin
    private CsvOptions csv = new CsvOptions();

    public static void main(String[] arguments) {
        Launcher.main(new Stats(), arguments);
    }

    @Override
    public Integer call() throws Exception {
        CsvSource source = source();
        // A wrong file or column is reported before a broker is started for it.
        source.open();
        kafka.withApplication(
                "stats", List.of(file == null ? "" : file.toRealPath().toString(), key, value), app -> {
                    Topic<String, Totals> totals = app.topic(app.consumerGroup() + "-totals", Totals.class)
                            .withCompaction();

                    app.dataframe(source)
                            .applyStateful((row, state) -> {
                                Totals updated =
                                        state.get("totals", Totals.NONE).plus(row, value);
                                state.set("totals", updated);
                                return updated;
                            })
                            .toTopic(totals);

                    app.runUntilDrained();
                    print(new TreeMap<>(app.readLatest(totals)));
                });
        return 0;
    }

    private CsvSource source() {
        if (file == null) {
            System.err.println("No file was given, so this is a made-up sample: temperatures in three greenhouses.");
            key = key.isEmpty() ? "greenhouse" : key;
            value = value.isEmpty() ? "temp" : value;
        } else if (key.isEmpty() || value.isEmpty()) {
            throw new IllegalArgumentException("Name the columns with --key and --value");
        }
        return CsvSource.builder(file == null ? Samples.named("made-up-greenhouses.csv") : Progress.of(file))
                .name("file")
                .key(key)
                .format(csv.format().number(value).build())
                .build();
    }

    private void print(Map<String, Totals> results) {
        results.forEach((name, totals) -> {
            if (totals.count() > 0) {
                System.out.println(
                        Row.of("key", name, "count", totals.count(), "sum", totals.sum(), "max", totals.max()));
            }
        });
        System.out.flush();
        long leftOut = results.values().stream().mapToLong(Totals::leftOut).sum();
        System.err.println("Left out " + leftOut + " row(s) whose " + value + " is not a number.");
    }
}
