package io.hamilton.examples;

import io.hamilton.console.Console;
import io.hamilton.merge.Merge;
import io.hamilton.merge.model.Entity;
import io.hamilton.merge.model.Explanation;
import io.hamilton.merge.rules.RulesFile;
import io.hamilton.sources.feeds.Feeds;
import io.hamilton.sources.http.FeedProblem;
import io.hamilton.sources.http.HttpSource;
import io.hamilton.streams.Application;
import io.hamilton.streams.RunningApplication;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.topic.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The sources of a rules file, merged into entities. */
@Command(name = "merge", description = "Merges the sources of a rules file, and writes the entities as JSON lines.")
public final class MergeFeeds implements Callable<Integer> {

    @Parameters(arity = "0..1", paramLabel = "RULES.yaml", description = "Default: a demonstration on made-up feeds.")
    private @Nullable Path rulesFile;

    @Option(names = "--out", paramLabel = "FILE", description = "Default: standard output.")
    private @Nullable Path out;

    @Option(names = "--explain", paramLabel = "FILE", description = "Also writes why each entity is as it is.")
    private @Nullable Path explain;

    @Option(names = "--follow", description = "Keeps polling, and writes the files anew when entities change.")
    private boolean follow;

    @Option(names = "--poll", paramLabel = "DURATION", description = "The pause between polls. Default: PT5S.")
    private Duration poll = Duration.ofSeconds(5);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    @Mixin
    private KafkaOptions kafka = new KafkaOptions();

    private final AtomicLong changes = new AtomicLong();
    private final AtomicBoolean incomplete = new AtomicBoolean();

    public static void main(String[] arguments) {
        Launcher.main(new MergeFeeds(), arguments);
    }

    @Override
    public Integer call() throws Exception {
        if (rulesFile == null) {
            kafka.withApplication(
                    "demonstration", List.of(UUID.randomUUID().toString()), app -> MergeDemonstration.show(app, kafka));
            return 0;
        }
        RulesFile rules = RulesFile.read(rulesFile);
        HttpSource.Builder feeds = Feeds.of("feeds", rules).onProblem(this::report);
        HttpSource source = (follow ? feeds.pollEvery(poll) : feeds.once()).build();
        Stream.of(out, explain).filter(Objects::nonNull).forEach(MergeFeeds::checkWritable);

        kafka.withApplication("merge", List.of(), app -> {
            Topic<String, Entity> entities =
                    app.topic(app.consumerGroup() + "-entities", Entity.class).withCompaction();
            Topic<String, Explanation> reasons = app.topic(app.consumerGroup() + "-explanations", Explanation.class)
                    .withCompaction();

            Merge merge = Merge.of("merge", rules.rules(), app.dataframe(source));
            merge.entities().update(entity -> changes.incrementAndGet()).toTopic(entities);
            if (explain != null || kafka.hasConsole()) {
                merge.explanations().toTopic(reasons);
            }
            kafka.startConsole(Console.builder(app).entities(entities, reasons));

            if (follow) {
                RunningApplication running = app.start();
                for (long written = -1, earlier = 0; running.isRunning(); Thread.sleep(1000)) {
                    // Once more after the last change, which may not have been committed the first time.
                    long now = changes.get();
                    if (now != written) {
                        write(app, entities, reasons);
                        written = earlier;
                    }
                    earlier = now;
                }
                running.await();
            } else {
                app.runUntilDrained();
                write(app, entities, reasons);
                kafka.linger(app);
            }
        });
        return incomplete.get() ? 1 : 0;
    }

    private void report(FeedProblem problem) {
        System.err.println(problem);
        incomplete.compareAndSet(false, problem.kind() != FeedProblem.Kind.INVALID_RECORD);
    }

    private void write(Application app, Topic<String, Entity> entities, Topic<String, Explanation> reasons)
            throws IOException {
        List<Entity> current = app.readLatest(entities).values().stream()
                .sorted(Comparator.comparing(Entity::type)
                        .thenComparing(entity -> entity.sources().get(0)))
                .toList();
        if (incomplete.get() && current.isEmpty() && !follow) {
            return;
        }
        writeLines(current, out);
        if (explain != null) {
            writeLines(app.readLatest(reasons).values(), explain);
        }
        System.err.println(current.size() + " entities, after " + changes + " changes in this run.");
    }

    /** Replaces a file in one step, so that its readers never see a part. */
    private static void writeLines(Collection<?> values, @Nullable Path file) throws IOException {
        Iterable<String> lines = () -> values.stream().map(Json::toText).iterator();
        if (file == null) {
            lines.forEach(System.out::println);
            System.out.flush();
        } else if (Files.exists(file) && !Files.isRegularFile(file, java.nio.file.LinkOption.NOFOLLOW_LINKS)) {
            Files.write(file, lines);
        } else {
            Files.move(
                    Files.write(file.resolveSibling("." + file.getFileName() + ".part"), lines),
                    file,
                    StandardCopyOption.ATOMIC_MOVE);
        }
    }

    private static void checkWritable(Path file) {
        if (Files.isDirectory(file) || !Files.isDirectory(file.toAbsolutePath().resolveSibling("."))) {
            throw new IllegalArgumentException("Cannot write " + file + ": name a file in a folder that exists");
        }
    }
}
