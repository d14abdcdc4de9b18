package io.hamilton.tests.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.data.Row;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.sink.SinkBackpressureException;
import io.hamilton.testkit.SinkContract;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ListSinkContractTest extends SinkContract {
    private final List<Row> rows = new ArrayList<>();
    private boolean overloaded;

    @Override
    protected Sink<String, Row> newSink() {
        return Sink.ofBatches(batch -> {
            if (overloaded) {
                throw new SinkBackpressureException(Duration.ofSeconds(1));
            }
            rows.addAll(batch.values());
        });
    }

    @Override
    protected List<Row> written() {
        return rows;
    }

    @Override
    protected boolean setOverloaded(boolean overloaded) {
        this.overloaded = overloaded;
        return true;
    }

    @Test
    void theContractAllowsARetryThatLandsAsTheOverloadEnds() throws Exception {
        var retrying = new ListSinkContractTest() {
            @Override
            protected boolean setOverloaded(boolean overloaded) {
                if (!overloaded) {
                    written().add(Row.of("id", 3));
                }
                return super.setOverloaded(overloaded);
            }

            void check() throws Exception {
                anOverloadedDestinationBecomesBackpressure();
            }
        };
        retrying.check();
        assertThat(retrying.written()).hasSize(5);
    }

    @Test
    void theContractCatchesAFalsePromiseOfNoDuplicates() {
        var boastful = new ListSinkContractTest() {
            @Override
            protected boolean promisesNoDuplicates() {
                return true;
            }

            void check() throws Exception {
                aReplayInOtherBatchesLosesNothing();
            }
        };
        assertThatThrownBy(boastful::check).isInstanceOf(AssertionError.class);
    }
}
