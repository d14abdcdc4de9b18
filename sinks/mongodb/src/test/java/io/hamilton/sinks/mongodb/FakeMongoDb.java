package io.hamilton.sinks.mongodb;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import de.bwaldvogel.mongo.bson.Document;
import io.hamilton.streams.data.Row;
import io.netty.channel.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A server in this process that speaks MongoDB's wire protocol, and can be told to fail writes. */
final class FakeMongoDb implements BeforeEachCallback, AfterAllCallback {
    private final AtomicInteger failuresLeft = new AtomicInteger();
    private volatile Document failure = new Document();

    private final MongoServer server = new MongoServer(new MemoryBackend() {
        @Override
        public Document handleCommand(Channel channel, String database, String command, Document query) {
            boolean fails = command.equals("update") && failuresLeft.getAndUpdate(left -> Math.max(0, left - 1)) > 0;
            return fails ? failure : super.handleCommand(channel, database, command, query);
        }
    });
    private final MongoClient client;

    FakeMongoDb() {
        server.bind("127.0.0.1", 0);
        client = MongoClients.create("mongodb://" + address());
    }

    static Document commandError(int code) {
        return new Document("ok", 0).append("code", code).append("errmsg", "error " + code);
    }

    static Document writeError(int code) {
        return new Document("ok", 1)
                .append("n", 0)
                .append("nModified", 0)
                .append("writeErrors", List.of(commandError(code).append("index", 0)));
    }

    static Document writeConcernError(int code) {
        return new Document("ok", 1)
                .append("n", 1)
                .append("nModified", 1)
                .append("writeConcernError", commandError(code));
    }

    String address() {
        return "127.0.0.1:" + server.getLocalAddress().getPort();
    }

    MongoDbSink.Builder sink() {
        return MongoDbSink.builder()
                .url("mongodb://" + address())
                .database("test")
                .collection("things");
    }

    MongoCollection<org.bson.Document> collection() {
        return client.getDatabase("test").getCollection("things");
    }

    List<Row> documents() {
        return collection().find().map(Row::copyOf).into(new ArrayList<>());
    }

    void answerUpdates(int times, Document reply) {
        failure = reply;
        failuresLeft.set(times);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        failuresLeft.set(0);
        collection().drop();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        client.close();
        server.shutdownNow();
    }
}
