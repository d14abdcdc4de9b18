package io.hamilton.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.config.Guarantee;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.internal.plan.Blueprint;
import io.hamilton.streams.internal.plan.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApplicationBuilderTest {
    private final ApplicationBuilder builder = Application.builder().consumerGroup("g");

    @Test
    void aWrongSettingNamesItself() {
        assertThatThrownBy(() -> Application.builder().build()).hasMessageContaining("consumerGroup");
        assertThatThrownBy(() -> builder.threads(0)).hasMessageContaining("threads");
        assertThatThrownBy(() -> builder.brokerAddress("localhost")).hasMessageContaining("brokerAddress");
        assertThatThrownBy(() -> builder.checkpointInterval(Duration.ZERO)).hasMessageContaining("checkpointInterval");
        assertThatThrownBy(() -> builder.withoutChangelogs().build()).hasMessageContaining("AT_LEAST_ONCE");
    }

    @Test
    void aClientPropertyThatWouldBreakTheGuaranteeIsRefused() {
        assertThatThrownBy(() ->
                        builder.consumerProperty("enable.auto.commit", true).build())
                .hasMessageContaining("enable.auto.commit");
    }

    @Test
    void aWrongClientPropertyIsNamedWithoutItsValue() {
        assertThatThrownBy(() -> builder.clientProperty("linger.ms", "hunter2").build())
                .hasMessageContaining("linger.ms")
                .hasMessageNotContaining("hunter2")
                .hasNoCause();
    }

    @Test
    void aJaasLineThatDoesNotParseKeepsItsPasswordToItself() {
        builder.brokerAddress("127.0.0.1:1")
                .clientProperty("security.protocol", "SASL_PLAINTEXT")
                .clientProperty("sasl.mechanism", "PLAIN")
                .clientProperty(
                        "sasl.jaas.config",
                        "org.apache.kafka.common.security.plain.PlainLoginModule required username=u password=open sesame;");
        try (Application app = builder.build()) {
            assertThatThrownBy(() -> app.producer(app.topic("t")))
                    .isInstanceOf(ConfigurationException.class)
                    .hasMessageNotContaining("sesame")
                    .hasNoCause();
        }
    }

    @Test
    void settingsComeFromAFileAndFromTheEnvironment(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.properties"),
                "consumer.group = file\nthreads=3 \nkafka.producer.max.request.size=5000\n");
        builder.fromFile(file);
        new ExternalSettings(builder)
                .applyEnvironment(Map.of(
                        "HAMILTON_CONSUMER_GROUP",
                        "environment",
                        "HAMILTON_GUARANTEE",
                        "at-least-once",
                        "HAMILTON_KAFKA_SECURITY_PROTOCOL",
                        "SSL",
                        "HAMILTON_SERVICE_HOST",
                        "of Kubernetes"));
        Settings settings = builder.build().unwrap(Blueprint.class).settings();
        assertThat(List.of(
                        settings.group(),
                        settings.threads(),
                        settings.guarantee(),
                        settings.clients().maxRecordBytes()))
                .isEqualTo(List.of("environment", 3, Guarantee.AT_LEAST_ONCE, 5000));
        assertThat(settings.clients().admin("a:1")).containsEntry("security.protocol", "SSL");

        for (String line : List.of(
                "thread=2",
                "threads=many",
                "threads=0",
                "idle.timeout=5s",
                "guarantee=twice",
                "create.topics=no",
                "on.lost.input=shrug")) {
            Files.writeString(file, line);
            assertThatThrownBy(() -> builder.fromFile(file))
                    .hasMessageContaining(line.replaceAll("=.*", "") + " in " + file);
        }
    }

    @Test
    void aMisspeltNameIsRefusedAndAnUnknownOneIsNot() {
        ExternalSettings external = new ExternalSettings(builder);
        assertThatThrownBy(() -> external.applyEnvironment(Map.of("HAMILTON_BROKER_ADRESS", "kafka:9092")))
                .hasMessageContaining("did you mean HAMILTON_BROKER_ADDRESS?");
        assertThatThrownBy(() -> builder.clientProperty("security.protocl", "SSL"))
                .hasMessageContaining("did you mean security.protocol?");

        external.applyEnvironment(Map.of("HAMILTON_BROKER_PORT", "tcp://x:1", "HAMILTON_KAFKA_MY_PLUGIN", "on"));
        assertThat(builder.build().unwrap(Blueprint.class).settings().clients().admin("a:1"))
                .containsEntry("my.plugin", "on");
    }

    @Test
    void aMissingFileIsNamed(@TempDir Path folder) {
        assertThatThrownBy(() -> builder.fromFile(folder.resolve("absent")))
                .hasMessageEndingWith("there is no file " + folder.resolve("absent"));
    }

    @Test
    void withoutABrokerTheErrorNamesBothRemedies() {
        try (Application app = builder.build()) {
            app.dataframe(app.topic("in"));
            assertThatThrownBy(app::run).hasMessageContainingAll("brokerAddress", "hamilton-embedded");
        }
    }
}
