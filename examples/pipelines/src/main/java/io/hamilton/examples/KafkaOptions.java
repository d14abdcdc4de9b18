package io.hamilton.examples;

import io.hamilton.streams.Application;
import io.hamilton.streams.ApplicationBuilder;
import io.hamilton.streams.function.CheckedConsumer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every example that uses Kafka. */
final class KafkaOptions {

    @Option(
            names = "--broker",
            paramLabel = "ADDRESS",
            description = "Kafka's host:port. Default: one in this process.")
    private @Nullable String broker;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Keeps state here, so that a second run continues. Default: a temporary folder.")
    private @Nullable Path dataDir;

    @Option(names = "--partitions", paramLabel = "N", description = "Of each topic that is created. Default: 3.")
    private int partitions = 3;

    /** Builds an application, lets the example use it, and cleans up. Runs with other {@code inputs} keep other state. */
    void withApplication(String name, List<String> inputs, CheckedConsumer<Application> example) throws Exception {
        try (Workspace workspace = dataDir == null ? Workspace.temporary() : Workspace.keptIn(dataDir)) {
            ApplicationBuilder builder = Application.builder()
                    .consumerGroup(name + "-" + workspace.id() + "-" + Integer.toHexString(inputs.hashCode()))
                    .stateDir(workspace.folder())
                    .defaultPartitions(partitions)
                    // The examples read files, where a pause means nothing, so no partition is ever taken for idle.
                    .idleTimeout(Duration.ofDays(1));
            if (broker != null) {
                builder.brokerAddress(broker);
            }
            example.accept(workspace.closeFirst(builder.build()));
        }
    }
}
