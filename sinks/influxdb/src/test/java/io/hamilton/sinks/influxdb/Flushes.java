package io.hamilton.sinks.influxdb;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.sink.SinkPartition;
import io.hamilton.streams.sink.SinkRecord;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;

/** Runs a sink over one batch. */
final class Flushes {
    /** The timestamp of the first record. Each later one is a millisecond on. */
    static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();

    private Flushes() {}

    /** Opens the sink, writes the values with the key {@code k}, and returns the reason for each rejected index. */
    static Map<Long, String> write(Sink<Object, Object> sink, Object... values) throws Exception {
        SinkPartition origin = new SinkPartition("input", 3, "id");
        Map<Long, String> rejected = new TreeMap<>();
        try (AutoCloseable opened = sink::close) {
            sink.open();
            for (int i = 0; i < values.length; i++) {
                sink.add(new SinkRecord<>("k", values[i], START + i, MessageHeaders.empty(), origin, i));
            }
            sink.flush(
                    origin,
                    (record, cause) -> assertThat(rejected.put(record.offset(), cause.getMessage()))
                            .isNull());
        }
        return rejected;
    }
}
