package io.hamilton.sinks.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.sink.SinkPartition;
import io.hamilton.streams.sink.SinkRecord;
import java.util.Map;
import java.util.TreeMap;

/** Drives a sink by hand. Offsets count from 0. */
final class OpenSink implements AutoCloseable {
    private static final SinkPartition ORIGIN = new SinkPartition("input", 0, "id");

    private final JdbcSink sink;
    private long nextOffset;

    OpenSink(JdbcSink.Builder builder) {
        sink = builder.build();
        sink.open();
    }

    OpenSink add(Object key, Object value) {
        sink.add(new SinkRecord<>(key, value, 0, MessageHeaders.empty(), ORIGIN, nextOffset++));
        return this;
    }

    /** Returns the reason for each rejected offset. */
    Map<Long, String> flush() throws Exception {
        Map<Long, String> rejected = new TreeMap<>();
        sink.flush(
                ORIGIN,
                (record, cause) -> assertThat(rejected.put(record.offset(), cause.getMessage()))
                        .isNull());
        return rejected;
    }

    @Override
    public void close() {
        sink.close();
    }
}
