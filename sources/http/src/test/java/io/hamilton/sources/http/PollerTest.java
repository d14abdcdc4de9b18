package io.hamilton.sources.http;

import static io.hamilton.sources.http.FeedServer.document;
import static io.hamilton.sources.http.FeedServer.status;
import static io.hamilton.sources.http.FeedServer.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.Application;
import io.hamilton.streams.function.CheckedConsumer;
import io.hamilton.streams.sink.Sink;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import io.hamilton.testkit.TestDriver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What one poll remembers of the last. */
class PollerTest {
    private static final Limits LIMITS = new Limits(Duration.ofSeconds(20), 1, 1 << 20, 1, 1000);

    private final FeedServer server = new FeedServer();
    private final List<FeedProblem> problems = new ArrayList<>();
    private final List<String> heard = new ArrayList<>();

    @AfterEach
    void stop() {
        server.close();
    }

    /** Lets a script poll two endpoints, and returns the ids that were sent, with "-" before a removal's. */
    private List<String> run(CheckedConsumer<Poller> script) {
        List<Endpoint> endpoints = List.of(Endpoint.of(server.address("/well")), Endpoint.of(server.address("/ill")));
        List<String> sent = new ArrayList<>();
        Application app =
                Application.builder().consumerGroup("test").defaultPartitions(1).build();
        app.dataframe(StatefulSource.resuming(Topic.of("feeds", SourceRecord.class), (context, state) -> {
                    try (Poller poller =
                            new Poller(context, endpoints, LIMITS, record -> heard.add(record.id()), problems::add)) {
                        script.accept(poller);
                    }
                }))
                .sink(Sink.of(record -> sent.add((record.removed() ? "-" : "") + record.id())));
        try (TestDriver driver = TestDriver.of(app)) {
            driver.runSources();
        }
        return sent;
    }

    @Test
    void anEndpointThatStaysDownDoesNotHoldTheOthersUpAndIsHeardWhenItAnswers() {
        CompletableFuture<String> answer = new CompletableFuture<>();
        server.list("/well", "1=a");
        server.on("/ill", status(500));

        List<String> sent = run(poller -> {
            poller.poll();
            server.list("/well", "2=b");
            server.on("/ill", exchange -> text(answer.join()).handle(exchange));
            poller.poll();
            answer.complete(document(null, "3=c"));
            for (int round = 0; round < 60 && !heard.contains("3"); round++) {
                poller.poll();
            }
        });

        assertThat(sent).containsExactly("1", "2", "-1", "3");
        assertThat(problems).singleElement().asString().contains("500");
    }

    @Test
    void anEndpointThatAsksForALongRestIsLeftAlone() {
        server.list("/well", "1=a");
        server.on("/ill", status(503, "Retry-After", "3600"));

        run(poller -> {
            poller.poll();
            poller.poll();
        });

        assertThat(server.requests)
                .extracting(request -> request.getRequestURI().getPath())
                .containsExactlyInAnyOrder("/well", "/ill", "/well");
    }
}
