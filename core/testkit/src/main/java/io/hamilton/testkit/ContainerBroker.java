package io.hamilton.testkit;

import io.hamilton.streams.spi.LocalBroker;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.utility.DockerImageName;

/** Kafka in Docker. A class of its own, so that Testcontainers is loaded only when it is asked for. */
final class ContainerBroker implements LocalBroker {
    private final KafkaContainer container;

    ContainerBroker(String image) {
        container = new KafkaContainer(DockerImageName.parse(image).asCompatibleSubstituteFor("apache/kafka"));
        container.start();
    }

    @Override
    public String address() {
        return container.getBootstrapServers();
    }

    @Override
    public void close() {
        container.stop();
    }
}
