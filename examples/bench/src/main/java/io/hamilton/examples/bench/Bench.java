package io.hamilton.examples.bench;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.examples.Launcher;
import io.hamilton.streams.config.Guarantee;
import io.hamilton.streams.error.HamiltonException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The benchmark's command line. */
@Command(
        name = "bench",
        description = "Runs the same jobs on each engine in turn, and checks that their results agree.")
public final class Bench implements Callable<Integer> {
    private static final String INPUT = "readings";

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this text.")
    boolean help;

    @Option(names = "--quick", description = "Fewer records and one round.")
    private boolean quick;

    @Option(names = "--json", description = "Prints JSON lines instead of a table.")
    private boolean json;

    @Option(names = "--jobs", split = ",", paramLabel = "JOB", converter = JobName.class, description = "Default: all.")
    private List<Job> jobs = List.of(Job.values());

    @Option(
            names = "--engines",
            split = ",",
            paramLabel = "ENGINE",
            converter = EngineName.class,
            description = "Default: all.")
    private List<Engine> engines = List.of(Engine.values());

    @Option(names = "--at-least-once", description = "Default: exactly once.")
    private boolean atLeastOnce;

    @Option(names = "--records", paramLabel = "N", description = "Default: 9 million, or 4.5 if quick.")
    private @Nullable Long records;

    @Option(names = "--keys", paramLabel = "N", description = "Default: 10,000.")
    private int keys = 10_000;

    @Option(names = "--rounds", paramLabel = "N", description = "Default: 3, or 1 if quick.")
    private @Nullable Integer rounds;

    @Option(
            names = "--jvm-option",
            paramLabel = "OPTION",
            description = "For the engines' JVMs, such as one that starts a profiler.")
    private List<String> jvmOptions = List.of();

    public static void main(String[] arguments) {
        Launcher.main(new Bench(), arguments);
    }

    @Override
    public Integer call() throws Exception {
        long count = requireNonNullElse(records, quick ? 4_500_000L : 9_000_000L);
        int times = requireNonNullElse(rounds, quick ? 1 : 3);
        if (count < 1000 || times < 1 || keys < 1) {
            throw new IllegalArgumentException("The least is 1000 records, 1 key and 1 round");
        }
        try (Arena arena = new Arena()) {
            System.err.printf(Locale.ROOT, "Loading %,d records over %,d keys%n", count, keys);
            arena.load(INPUT, count, keys);
            Report report = new Report(json);
            for (Job job : jobs) {
                compare(arena, job, count, times)
                        .forEach((engine, results) -> report.print(job.label(), engine, results));
            }
        }
        return 0;
    }

    /** The engines take turns, so that a change in the machine's mood falls on all alike. */
    private Map<Engine, List<Meter.Result>> compare(Arena arena, Job job, long count, int times) throws Exception {
        Guarantee guarantee = atLeastOnce ? Guarantee.AT_LEAST_ONCE : Guarantee.EXACTLY_ONCE;
        Map<Engine, List<Meter.Result>> results = new LinkedHashMap<>();
        Arena.Outcome first = null;
        for (int round = 1; round <= times; round++) {
            for (Engine engine : engines) {
                System.err.printf("%s on %s, round %d of %d%n", job.label(), engine.label(), round, times);
                Arena.Outcome outcome = arena.run(job, engine, INPUT, count, guarantee, jvmOptions);
                first = requireNonNullElse(first, outcome);
                if (outcome.outputs() == 0
                        || outcome.outputs() != first.outputs()
                        || outcome.digest() != first.digest()) {
                    throw new HamiltonException("The results of " + job.label() + " disagree: "
                            + engines.get(0).label() + " gave " + first + ", and " + engine.label() + " gave "
                            + outcome);
                }
                results.computeIfAbsent(engine, missing -> new ArrayList<>()).add(outcome.result());
            }
        }
        return results;
    }

    private static <E> E named(String name, E[] choices, Function<E, String> label) {
        return Stream.of(choices)
                .filter(choice -> label.apply(choice).equals(name))
                .findFirst()
                .orElseThrow(() -> new picocli.CommandLine.TypeConversionException("'" + name + "' is not one of "
                        + Stream.of(choices).map(label).toList()));
    }

    static final class JobName implements ITypeConverter<Job> {
        @Override
        public Job convert(String name) {
            return named(name, Job.values(), Job::label);
        }
    }

    static final class EngineName implements ITypeConverter<Engine> {
        @Override
        public Engine convert(String name) {
            return named(name, Engine.values(), Engine::label);
        }
    }
}
