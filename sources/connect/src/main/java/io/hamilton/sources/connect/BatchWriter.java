package io.hamilton.sources.connect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.hamilton.connect.internal.ConnectorSpec;
import io.hamilton.connect.internal.Transforms;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.JsonException;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.source.SourceContext;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.connect.source.SourceRecord;
import org.jspecify.annotations.Nullable;

/** Transforms, produces and commits batches, on the source's thread. */
final class BatchWriter<K, V> {
    private final ConnectorSpec<?> spec;
    private final Transforms<SourceRecord> transforms;
    private final CheckedFunction<SourceRecord, Message<K, V>> toMessage;
    private final Offsets offsets;
    private final SourceContext<K, V> context;

    BatchWriter(
            ConnectorSpec<?> spec,
            Transforms<SourceRecord> transforms,
            CheckedFunction<SourceRecord, Message<K, V>> toMessage,
            Offsets offsets,
            SourceContext<K, V> context) {
        this.spec = spec;
        this.transforms = transforms;
        this.toMessage = toMessage;
        this.offsets = offsets;
        this.context = context;
    }

    /** The records of a batch may share an offset, so only its end is a safe point. */
    void write(List<Batch> batches) {
        List<List<@Nullable RecordMetadata>> results = new ArrayList<>();
        for (Batch batch : batches) {
            List<@Nullable RecordMetadata> result = new ArrayList<>();
            for (SourceRecord record : batch.records()) {
                result.add(write(record));
                offsets.advance(record);
            }
            results.add(result);
        }
        offsets.commit();
        for (int i = 0; i < batches.size(); i++) {
            batches.get(i).written().complete(results.get(i));
        }
    }

    private @Nullable RecordMetadata write(SourceRecord original) {
        SourceRecord record;
        Message<K, V> message;
        try {
            record = transforms.apply(original);
            if (record == null) {
                return null;
            }
            message = toMessage.apply(record);
        } catch (Exception e) {
            reject(original, e);
            return null;
        }
        Integer partition = record.kafkaPartition();
        context.setPlace(() -> placeOf(original));
        try {
            if (partition == null) {
                context.produce(message);
            } else {
                context.produce(message, Math.floorMod(partition, context.partitionCount()));
            }
        } catch (RuntimeException e) {
            // A context that still runs has refused only this record, as when a serde cannot write it.
            if (!context.isRunning()) {
                throw e;
            }
            reject(original, e);
            return null;
        }
        // The offset in Kafka is not known here, which the metadata allows for.
        TopicPartition destination = new TopicPartition(record.topic(), requireNonNullElse(partition, 0));
        return new RecordMetadata(destination, -1, 0, message.timestamp(), -1, -1);
    }

    private void reject(SourceRecord record, Exception cause) {
        byte[] input;
        try {
            input = Json.toBytes(Rows.plain(record.valueSchema(), record.value()));
        } catch (JsonException e) {
            input = String.valueOf(record.value()).getBytes(UTF_8);
        }
        context.reject(input, spec.failure("convert the record of", new HamiltonException(placeOf(record), cause)));
    }

    private static String placeOf(SourceRecord record) {
        return "offset " + record.sourceOffset() + " of " + record.sourcePartition();
    }
}
