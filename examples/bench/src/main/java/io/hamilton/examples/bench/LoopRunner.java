package io.hamilton.examples.bench;

import io.hamilton.examples.bench.Model.Reading;
import io.hamilton.examples.bench.Model.Totals;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/** The jobs as a hand-written loop over Kafka's clients. */
final class LoopRunner implements Runner {
    private final Map<String, Totals> totals = new HashMap<>();

    @Override
    public void run(Trial trial, Meter meter) {
        Map<String, Object> reading = new HashMap<>(Trial.CONSUMER);
        reading.putAll(Map.of(
                "bootstrap.servers",
                trial.broker(),
                "group.id",
                trial.id(),
                "auto.offset.reset",
                "earliest",
                "enable.auto.commit",
                false,
                "isolation.level",
                "read_committed"));
        Map<String, Object> writing = new HashMap<>(Trial.PRODUCER);
        writing.put("bootstrap.servers", trial.broker());
        if (trial.isExactlyOnce()) {
            writing.put("transactional.id", trial.id());
        }
        try (var consumer = new KafkaConsumer<>(
                        reading,
                        new StringDeserializer(),
                        Model.jackson(Reading.class).deserializer());
                var producer = new KafkaProducer<>(
                        writing,
                        new StringSerializer(),
                        Model.jackson(Object.class).serializer())) {
            consumer.subscribe(List.of(trial.input()));
            if (trial.isExactlyOnce()) {
                producer.initTransactions();
            }
            while (!meter.isDone()) {
                runOneInterval(trial, meter, consumer, producer);
            }
        }
    }

    private void runOneInterval(
            Trial trial, Meter meter, KafkaConsumer<String, Reading> consumer, KafkaProducer<String, Object> producer) {
        if (trial.isExactlyOnce()) {
            producer.beginTransaction();
        }
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        for (long end = System.nanoTime() + Trial.COMMIT_INTERVAL.toNanos();
                System.nanoTime() - end < 0 && !meter.isDone(); ) {
            ConsumerRecords<String, Reading> records = consumer.poll(Duration.ofMillis(100));
            for (ConsumerRecord<String, Reading> record : records) {
                meter.tick();
                Object result = compute(trial.job(), record.key(), record.value());
                if (result != null) {
                    var unused = producer.send(
                            new ProducerRecord<>(trial.output(), null, record.timestamp(), record.key(), result));
                }
            }
            offsets.putAll(records.nextOffsets());
        }
        if (trial.isExactlyOnce()) {
            producer.sendOffsetsToTransaction(offsets, consumer.groupMetadata());
            producer.commitTransaction();
        } else {
            producer.flush();
            consumer.commitSync(offsets);
        }
    }

    private @Nullable Object compute(Job job, String key, Reading reading) {
        if (job == Job.MAP) {
            return reading.inHumidAir() ? reading.toCelsius() : null;
        }
        Totals before = totals.getOrDefault(key, Totals.NONE);
        Totals after = before.plus(reading.tempF());
        totals.put(key, after);
        return after.max() > before.max() ? after : null;
    }
}
