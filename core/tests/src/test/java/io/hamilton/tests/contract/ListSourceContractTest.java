package io.hamilton.tests.contract;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import io.hamilton.testkit.SourceContract;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ListSourceContractTest extends SourceContract<Row> {
    final List<Row> rows = new ArrayList<>();

    @Override
    protected void provide(List<Row> more) {
        rows.addAll(more);
    }

    @Override
    protected Source<String, Row> newSource() {
        return Source.of("rows", rows);
    }

    @Test
    void theContractCatchesASourceWhoseStateLagsItsFlush() {
        var careless = new ListSourceContractTest() {
            @Override
            protected Source<String, Row> newSource() {
                return StatefulSource.resuming(Topic.of("rows"), (context, state) -> {
                    for (int next = state.get("next", 0); next < rows.size() && context.isRunning(); next++) {
                        context.produce(null, rows.get(next));
                        context.flushIfDue();
                        state.set("next", next + 1);
                    }
                });
            }

            void check() throws Exception {
                itGoesOnAfterACrashBetweenFlushes();
            }
        };
        assertThatThrownBy(careless::check).isInstanceOf(AssertionError.class);
    }
}
