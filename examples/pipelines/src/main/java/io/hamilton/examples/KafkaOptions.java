package io.hamilton.examples;

import io.hamilton.streams.Application;
import io.hamilton.streams.ApplicationBuilder;
import io.hamilton.streams.function.CheckedConsumer;
import java.nio.file.Path;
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

    /** Builds an application, lets the example use it, and cleans up. Runs with other {@code inputs} keep other state. */
    void withApplication(String name, List<String> inputs, CheckedConsumer<Application> example) throws Exception {
        try (Workspace workspace = dataDir == null ? Workspace.temporary() : Workspace.keptIn(dataDir)) {
            ApplicationBuilder builder = Application.builder()
                    .consumerGroup(name + "-" + workspace.id() + "-" + Integer.toHexString(inputs.hashCode()))
                    .stateDir(workspace.folder());
            if (broker != null) {
                builder.brokerAddress(broker);
            }
            example.accept(workspace.closeFirst(builder.build()));
        }
    }
}
