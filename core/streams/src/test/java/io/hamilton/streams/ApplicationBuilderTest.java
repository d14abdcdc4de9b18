package io.hamilton.streams;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.error.ConfigurationException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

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
    void withoutABrokerTheErrorNamesBothRemedies() {
        try (Application app = builder.build()) {
            app.dataframe(app.topic("in"));
            assertThatThrownBy(app::run).hasMessageContainingAll("brokerAddress", "hamilton-embedded");
        }
    }
}
