package io.hamilton.sinks.mongodb;

import static java.util.Objects.requireNonNullElse;

import com.mongodb.MongoClientSettings;
import com.mongodb.client.model.WriteModel;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.ConfigurationException;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.sink.BatchingSink;
import io.hamilton.streams.sink.SinkBatch;
import io.hamilton.streams.sink.SinkRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.bson.BsonDocument;
import org.bson.conversions.Bson;
import org.jspecify.annotations.Nullable;

/**
 * Writes each record to a MongoDB collection, by default to the document whose {@code _id} is the record's key.
 *
 * <pre>{@code
 * frame.sink(MongoDbSink.builder().url("mongodb://localhost").database("shop").collection("orders").build());
 * }</pre>
 *
 * <p>Values may be rows, maps, records or beans. Delivery is at least once, in the order of each partition. A passing
 * failure is retried and then becomes backpressure; a record that MongoDB will never take goes to the application's
 * bad-record handler. The application's threads share one sink, and write in turn.
 */
public final class MongoDbSink extends BatchingSink<Object, Object> {
    private final Destination destination;
    private final Writes writes;
    private final int batchSize;

    private MongoDbSink(Destination destination, Writes writes, int batchSize) {
        this.destination = destination;
        this.writes = writes;
        this.batchSize = batchSize;
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public void open() {
        destination.open();
    }

    @Override
    protected void write(SinkBatch<Object, Object> batch) throws InterruptedException {
        for (List<SinkRecord<Object, Object>> chunk : batch.chunks(batchSize)) {
            List<SinkRecord<Object, Object>> records = new ArrayList<>();
            List<WriteModel<BsonDocument>> models = new ArrayList<>();
            for (SinkRecord<Object, Object> record : chunk) {
                try {
                    writes.of(record).ifPresent(model -> {
                        records.add(record);
                        models.add(model);
                    });
                } catch (InterruptedException e) {
                    throw e;
                } catch (Exception e) {
                    batch.reject(record, e);
                }
            }
            destination.write(models, (index, cause) -> batch.reject(records.get(index), cause));
        }
    }

    @Override
    public void close() {
        destination.close();
    }

    /** The settings of a sink. {@link #url}, {@link #database} and {@link #collection} are required. Not thread-safe. */
    public static final class Builder {
        private String url = "";
        private String database = "";
        private String collection = "";
        private Consumer<MongoClientSettings.Builder> clientSettings = settings -> {};
        private DocumentMatcher matcher = new DocumentMatcher.ByKey();
        private UpdateMethod method = UpdateMethod.UPDATE_ONE;
        private boolean upsert = true;
        private @Nullable Boolean deleteOnTombstone;
        private boolean messageMetadata;
        private boolean topicMetadata;
        private CheckedFunction<Row, ?> valueSelector = document -> document;
        private int batchSize = 1000;

        private Builder() {}

        /** The connection string, such as {@code mongodb://user:password@host:27017}, with any of the driver's options. */
        public Builder url(String connectionString) {
            url = connectionString;
            return this;
        }

        public Builder database(String name) {
            database = name;
            return this;
        }

        public Builder collection(String name) {
            collection = name;
            return this;
        }

        /** Changes the driver's settings, after the connection string has been applied to them. */
        public Builder configureClient(Consumer<MongoClientSettings.Builder> change) {
            clientSettings = change;
            return this;
        }

        /** Matches the documents that equal the record's value in these top-level fields, in place of its key. */
        public Builder matchOn(String... fields) {
            if (fields.length == 0) {
                throw new ConfigurationException("Cannot match on no fields: that would match every document");
            }
            matcher = new DocumentMatcher.ByFields(List.of(fields));
            return this;
        }

        /**
         * Matches the documents that pass a query filter, in place of the record's key. The function gets the value as
         * a row, before metadata and the value selector, or null for a tombstone that deletes. A record is refused if
         * one of its own names, such as {@code $ne}, has become an operator of the filter.
         */
        public Builder documentMatcher(CheckedFunction<SinkRecord<Object, Row>, Bson> filter) {
            matcher = new DocumentMatcher.ByFilter(filter);
            return this;
        }

        /** The default is {@link UpdateMethod#UPDATE_ONE}. */
        public Builder updateMethod(UpdateMethod updateMethod) {
            method = updateMethod;
            return this;
        }

        /** Whether a record that matches nothing creates a document, as it does by default, or changes nothing. */
        public Builder upsert(boolean create) {
            upsert = create;
            return this;
        }

        /**
         * Whether a tombstone deletes what it matches, or is passed over. By default it deletes if documents are
         * matched by key, since other matchers tend to need the value.
         */
        public Builder deleteOnTombstone(boolean delete) {
            deleteOnTombstone = delete;
            return this;
        }

        /** Adds {@code __key}, {@code __timestamp} and {@code __headers} to each document. */
        public Builder messageMetadata(boolean add) {
            messageMetadata = add;
            return this;
        }

        /** Adds {@code __topic}, {@code __partition} and {@code __offset} to each document. */
        public Builder topicMetadata(boolean add) {
            topicMetadata = add;
            return this;
        }

        /** Has the last word on each document. It gets a copy, with metadata, and returns a row, map, record or bean. */
        public Builder valueSelector(CheckedFunction<Row, ?> selector) {
            valueSelector = selector;
            return this;
        }

        /** The most records in one bulk write. The default is 1,000. */
        public Builder batchSize(int records) {
            if (records < 1) {
                throw new ConfigurationException("Cannot write batches of " + records + " records; give 1 or more");
            }
            batchSize = records;
            return this;
        }

        /** Returns the sink, which connects when the application starts. */
        public MongoDbSink build() {
            boolean deletes = requireNonNullElse(deleteOnTombstone, matcher instanceof DocumentMatcher.ByKey);
            if (deletes && matcher instanceof DocumentMatcher.ByFields) {
                throw new ConfigurationException("Cannot delete on a tombstone with matchOn: a tombstone has no fields;"
                        + " match by key, or use a documentMatcher that reads the key");
            }
            return new MongoDbSink(
                    new Destination(
                            required("url", url),
                            required("database", database),
                            required("collection", collection),
                            clientSettings),
                    new Writes(
                            matcher,
                            new Contents(messageMetadata, topicMetadata, valueSelector),
                            method,
                            upsert,
                            deletes),
                    batchSize);
        }

        private static String required(String option, @Nullable String value) {
            if (value == null || value.isBlank()) {
                throw new ConfigurationException(
                        "Cannot build the MongoDB sink: it has no " + option + "; call " + option + "(...)");
            }
            return value;
        }
    }
}
