package io.hamilton.examples.bench;

import io.hamilton.streams.data.Row;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints the median and the range of each job on each engine. */
final class Report {
    private final boolean json;

    Report(boolean json) {
        this.json = json;
        if (!json) {
            System.out.printf("%-11s %-17s %11s %14s%n", "job", "engine", "records/s", "CPU µs/record");
        }
    }

    void print(Job job, Engine engine, List<Meter.Result> results) {
        double[] rates = results.stream()
                .mapToDouble(Meter.Result::recordsPerSecond)
                .sorted()
                .toArray();
        double cpu = median(results.stream()
                .mapToDouble(Meter.Result::cpuMicrosPerRecord)
                .sorted()
                .toArray());
        print(Row.of(
                "job",
                job.label(),
                "engine",
                engine.label(),
                "recordsPerSecond",
                Math.round(median(rates)),
                "cpuMicrosPerRecord",
                round(cpu),
                "slowest",
                Math.round(rates[0]),
                "fastest",
                Math.round(rates[rates.length - 1])));
    }

    /** The first four columns are those of the table's heading. */
    void print(Row line) {
        if (json) {
            System.out.println(line);
        } else {
            System.out.printf(
                    Locale.ROOT,
                    "%-11s %-17s %,11d %14.2f   %s%n",
                    line.get("job"),
                    line.get("engine"),
                    line.getLong("recordsPerSecond"),
                    line.getDouble("cpuMicrosPerRecord"),
                    line.entrySet().stream()
                            .skip(4)
                            .map(cell -> cell.getKey() + " " + cell.getValue())
                            .collect(Collectors.joining(", ")));
        }
        System.out.flush();
    }

    static double round(double value) {
        return Math.rint(value * 100) / 100;
    }

    private static double median(double[] sorted) {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
