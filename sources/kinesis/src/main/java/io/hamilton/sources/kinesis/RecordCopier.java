package io.hamilton.sources.kinesis;

import io.hamilton.streams.data.Message;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.source.SourceContext;
import java.io.IOException;
import java.util.List;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import software.amazon.awssdk.services.kinesis.model.Record;

/** Turns the records of Kinesis into messages, or hands them to the bad-record handler. */
final class RecordCopier<V> {
    private final String stream;
    private final Deserializer<V> values;
    private final SourceContext<String, V> context;

    RecordCopier(String stream, Serde<V> values, SourceContext<String, V> context) {
        this.stream = stream;
        this.values = values.deserializer();
        this.context = context;
    }

    void copy(String shard, Record record) {
        byte[] data = record.data().asByteArrayUnsafe();
        List<UserRecord> parts;
        try {
            parts = UserRecord.unpack(record.partitionKey(), data);
        } catch (IOException e) {
            reject(shard, record, data, e);
            return;
        }
        context.setPlace(() -> placeOf(shard, record));
        for (UserRecord part : parts) {
            V value;
            try {
                value = values.deserialize(stream, part.data());
            } catch (RuntimeException e) {
                reject(shard, record, part.data(), e);
                continue;
            }
            context.produce(new Message<>(
                    part.key(), value, record.approximateArrivalTimestamp().toEpochMilli()));
        }
    }

    private void reject(String shard, Record record, byte[] data, Exception cause) {
        context.reject(data, new HamiltonException(placeOf(shard, record) + ": " + cause.getMessage(), cause));
    }

    private String placeOf(String shard, Record record) {
        return "sequence number " + record.sequenceNumber() + " of " + shard + " in '" + stream + "'";
    }
}
