package io.hamilton.sinks.mongodb;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.mongodb.MongoClientSettings;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.function.Function;
import org.bson.BsonDocument;
import org.bson.RawBsonDocument;
import org.bson.codecs.BsonDocumentCodec;
import org.bson.conversions.Bson;
import org.bson.types.Decimal128;
import org.bson.types.ObjectId;
import org.jspecify.annotations.Nullable;

/** Brings any object into the shape of its JSON, but keeps the types that BSON has and JSON lacks. */
final class Values {
    private static final ObjectMapper MAPPER = Json.newMapper()
            .registerModule(new SimpleModule("bson-types")
                    .addSerializer(ObjectId.class, keep(id -> id))
                    .addSerializer(Decimal128.class, keep(number -> number))
                    .addSerializer(BigDecimal.class, keep(number -> number))
                    .addSerializer(BigInteger.class, keep(BigDecimal::new))
                    .addSerializer(Instant.class, keep(time -> time))
                    .addSerializer(OffsetDateTime.class, keep(OffsetDateTime::toInstant))
                    .addSerializer(ZonedDateTime.class, keep(ZonedDateTime::toInstant))
                    .addSerializer(Date.class, keep(Values::instantOf)));

    private Values() {}

    /** Returns a deep copy made of rows, lists and single values. */
    static @Nullable Object plain(@Nullable Object value) {
        return value == null || value instanceof String ? value : MAPPER.convertValue(value, Object.class);
    }

    static Row row(@Nullable Object value) {
        if (plain(value) instanceof Row row) {
            return row;
        }
        throw new HamiltonException("Cannot make a document of "
                + (value == null ? "null" : "a " + value.getClass().getSimpleName())
                + ": it has no fields; give a row, map, record or bean");
    }

    /** Encodes at once, so that what BSON cannot hold fails with its record and not with the whole bulk write. */
    static RawBsonDocument encode(Bson document) {
        return new RawBsonDocument(
                document.toBsonDocument(BsonDocument.class, MongoClientSettings.getDefaultCodecRegistry()),
                new BsonDocumentCodec());
    }

    @SuppressWarnings("JavaUtilDate") // java.sql.Date refuses toInstant()
    private static Instant instantOf(Date date) {
        return Instant.ofEpochMilli(date.getTime());
    }

    private static <T> JsonSerializer<T> keep(Function<T, Object> as) {
        return new JsonSerializer<>() {
            @Override
            public void serialize(T value, JsonGenerator tokens, SerializerProvider provider) throws IOException {
                tokens.writeEmbeddedObject(as.apply(value));
            }
        };
    }
}
