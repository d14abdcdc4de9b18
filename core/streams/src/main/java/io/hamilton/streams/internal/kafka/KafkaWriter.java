package io.hamilton.streams.internal.kafka;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Kafka's producer. */
final class KafkaWriter implements LogWriter {
    private final KafkaProducer<byte[], byte[]> producer;
    private final boolean transactional;
    private final AtomicReference<@Nullable KafkaException> refusal = new AtomicReference<>();
    private boolean inTransaction;

    KafkaWriter(Map<String, Object> properties, @Nullable String transactionalId) {
        transactional = transactionalId != null;
        if (transactionalId != null) {
            properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
        } else {
            properties.remove(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);
        }
        producer = Secrets.makeClient(
                properties,
                () -> new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer()));
        try {
            if (transactional) {
                producer.initTransactions();
            }
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    @Override
    public void send(ProducerRecord<byte[], byte[]> record) {
        var unused = dispatch(record);
    }

    @Override
    public LongSupplier sendTracked(ProducerRecord<byte[], byte[]> record) {
        Future<RecordMetadata> result = dispatch(record);
        return () -> KafkaCluster.await(result).offset();
    }

    private Future<RecordMetadata> dispatch(ProducerRecord<byte[], byte[]> record) {
        throwIfRefused();
        String topic = record.topic();
        try {
            begin();
            return producer.send(record, (metadata, error) -> {
                if (error != null) {
                    refusal.compareAndSet(null, new KafkaException("Cannot write to topic '" + topic + "'", error));
                }
            });
        } catch (IllegalStateException e) {
            throw broken(e);
        }
    }

    @Override
    public void sendOffsets(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata member) {
        guarded(() -> {
            begin();
            producer.sendOffsetsToTransaction(offsets, member);
        });
    }

    @Override
    public void commit() {
        guarded(() -> {
            producer.flush();
            throwIfRefused();
            if (inTransaction) {
                producer.commitTransaction();
                inTransaction = false;
            }
        });
    }

    @Override
    public void abort() {
        if (inTransaction) {
            inTransaction = false;
            guarded(producer::abortTransaction);
            // The abort fails the records that were still unsent, which is no refusal.
            refusal.set(null);
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void begin() {
        if (transactional && !inTransaction) {
            producer.beginTransaction();
            inTransaction = true;
        }
    }

    private void guarded(Runnable call) {
        try {
            call.run();
        } catch (IllegalStateException e) {
            throw broken(e);
        } catch (KafkaException e) {
            throw requireNonNullElse(refusal.get(), e);
        }
    }

    /** A producer that failed in the background answers every later call with an IllegalStateException. */
    private KafkaException broken(IllegalStateException cause) {
        return requireNonNullElse(refusal.get(), new KafkaException("The producer has failed", cause));
    }

    private void throwIfRefused() {
        KafkaException error = refusal.get();
        if (error != null) {
            throw error;
        }
    }
}
