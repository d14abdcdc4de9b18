package io.hamilton.examples.bench;

import io.hamilton.streams.data.Row;
import java.util.List;
import java.util.Locale;

/** Prints the median and the range of each job on each engine. */
final class Report {
    private final boolean json;

    Report(boolean json) {
        this.json = json;
        if (!json) {
            System.out.printf("%-12s %-15s %12s %23s %14s%n", "job", "engine", "records/s", "range", "CPU µs/record");
        }
    }

    void print(String job, Engine engine, List<Meter.Result> results) {
        double[] rates = results.stream()
                .mapToDouble(Meter.Result::recordsPerSecond)
                .sorted()
                .toArray();
        double cpu = median(results.stream()
                .mapToDouble(Meter.Result::cpuMicrosPerRecord)
                .sorted()
                .toArray());
        long rate = Math.round(median(rates));
        long slowest = Math.round(rates[0]);
        long fastest = Math.round(rates[rates.length - 1]);
        if (json) {
            System.out.println(Row.of(
                    "job",
                    job,
                    "engine",
                    engine.label(),
                    "recordsPerSecond",
                    rate,
                    "cpuMicrosPerRecord",
                    (double) Math.round(cpu * 100) / 100,
                    "slowest",
                    slowest,
                    "fastest",
                    fastest));
        } else {
            System.out.printf(
                    Locale.ROOT,
                    "%-12s %-15s %,12d %,10d to %,9d %14.2f%n",
                    job,
                    engine.label(),
                    rate,
                    slowest,
                    fastest,
                    cpu);
        }
        System.out.flush();
    }

    private static double median(double[] sorted) {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
