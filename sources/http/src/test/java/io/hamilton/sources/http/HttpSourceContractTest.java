package io.hamilton.sources.http;

import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.source.Source;
import io.hamilton.testkit.SourceContract;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

class HttpSourceContractTest extends SourceContract<SourceRecord> {
    private final FeedServer server = new FeedServer();

    @AfterEach
    void stopServer() {
        server.close();
    }

    @Override
    protected void provide(List<Row> rows) {
        server.list(
                "/",
                rows.stream()
                        .map(row -> row.getLong("id") + "=" + row.getString("text"))
                        .toArray(String[]::new));
    }

    @Override
    protected Source<?, SourceRecord> newSource() {
        return HttpSource.builder("feed")
                .endpoint(Endpoint.of(server.address("/")))
                .once()
                .build();
    }

    @Override
    protected Row rowOf(SourceRecord record) {
        return Row.of("id", record.id(), "text", record.attributes().get("v"));
    }
}
