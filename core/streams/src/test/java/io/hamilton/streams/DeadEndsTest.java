package io.hamilton.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.status.Topology;
import org.junit.jupiter.api.Test;

class DeadEndsTest {
    @Test
    void aDroppedFrameIsFoundAndAStepWithAnEffectIsNot() {
        try (Application app = Application.builder().consumerGroup("g").build()) {
            StreamingDataFrame<String, Row> orders = app.dataframe(app.topic("orders"));
            orders.filter(Row::isEmpty);
            orders.groupBy("customer");
            orders.filterStateful((order, state) -> true);
            orders.select("id").toTopic(app.topic("ids"));

            assertThat(DeadEnds.in(app.topology()))
                    .extracting(Topology.Step::operation)
                    .containsExactly("filter", "groupBy");
        }
    }
}
