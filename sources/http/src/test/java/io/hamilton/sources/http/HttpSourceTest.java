package io.hamilton.sources.http;

import static io.hamilton.sources.http.FeedServer.body;
import static io.hamilton.sources.http.FeedServer.document;
import static io.hamilton.sources.http.FeedServer.status;
import static io.hamilton.sources.http.FeedServer.text;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import io.hamilton.streams.Application;
import io.hamilton.streams.sink.Sink;
import io.hamilton.testkit.TestDriver;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HttpSourceTest {
    private final FeedServer server = new FeedServer();
    private final List<String> sent = new ArrayList<>();
    private final List<FeedProblem> problems = new ArrayList<>();
    private final Endpoint first = Endpoint.of(server.address("/first"));
    private final Endpoint second = Endpoint.of(server.address("/second"));
    private UnaryOperator<HttpSource.Builder> settings = builder -> builder.attempts(1);
    private TestDriver driver;

    @AfterEach
    void stop() {
        driver.close();
        server.close();
    }

    /** Polls once, as a new process on a new machine, and returns what was sent: "id=value", or "-id" for a removal. */
    private List<String> poll(Endpoint... endpoints) {
        HttpSource.Builder source =
                settings.apply(HttpSource.builder("feeds").once().onProblem(problems::add));
        Stream.of(endpoints).forEach(source::endpoint);
        Application app = Application.builder().consumerGroup("test").build();
        app.dataframe(source.build())
                .sink(Sink.of(record -> sent.add(
                        record.removed()
                                ? "-" + record.id()
                                : record.id() + "=" + record.attributes().get("v"))));
        if (driver == null) {
            driver = TestDriver.of(app);
        } else {
            driver.restart(app);
            driver.restartWithEmptyState();
        }
        sent.clear();
        problems.clear();
        driver.runSources();
        return sent;
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
            out.write(text.getBytes(UTF_8));
        }
        return packed.toByteArray();
    }

    @Test
    void onlyWhatChangedIsSent() {
        server.list("/first", "1=a", "2=b", "3=c");
        assertThat(poll(first)).containsExactly("1=a", "2=b", "3=c");
        assertThat(poll(first)).isEmpty();
        server.list("/first", "4=d", "2=B", "1=a");
        assertThat(poll(first)).containsExactly("4=d", "2=B", "-3");
    }

    @Test
    void aFetchThatFailsInAnyWayRemovesNothingAndStopsNoOther() throws IOException {
        String whole = document(null, "1=changed");
        byte[] packed = gzip(whole);
        Map<HttpHandler, String> failures = Map.of(
                status(500),
                "500",
                status(401),
                "credentials",
                text(whole.substring(0, whole.length() - 1)),
                "not valid JSON",
                text("{\"data\": []}"),
                "/meta/source/name",
                text("{\"data\": [" + "[".repeat(5000)),
                "nesting depth",
                body(Arrays.copyOf(packed, packed.length - 12)),
                "end of",
                text(document("/missing-page", "1=changed")),
                "404",
                text(document("/first")),
                "circle",
                text(document("http://127.0.0.1:1/elsewhere")),
                "another origin",
                exchange -> exchange.sendResponseHeaders(200, 1000),
                "connection failed");
        server.list("/first", "1=a", "2=b");
        poll(first);
        AtomicInteger version = new AtomicInteger();
        failures.forEach((failure, reason) -> {
            server.on("/first", failure);
            server.list("/second", "9=" + version.incrementAndGet());
            assertThat(poll(first, second)).as(reason).containsExactly("9=" + version);
            assertThat(problems).singleElement().asString().contains("Cannot read " + server.address("/first"), reason);
        });
    }

    @Test
    void anInvalidRecordKeepsItsLastVersionAndTheOthersGoThrough() {
        server.list("/first", "1=a", "2=b");
        poll(first);
        server.list("/first", "1=INVALID", "2=B", "2=again");
        assertThat(poll(first)).containsExactly("2=B");
        assertThat(problems)
                .extracting(FeedProblem::message)
                .satisfiesExactly(
                        invalid -> assertThat(invalid).startsWith("/data/0/attributes"),
                        repeated -> assertThat(repeated).startsWith("/data/2"));
    }

    @Test
    void aRecordWithNoIdMayBeAnyRecordSoNothingIsRemoved() {
        server.list("/first", "1=a", "2=b");
        poll(first);
        server.list("/first", "=a", "2=B");
        assertThat(poll(first)).containsExactly("2=B");
        assertThat(problems).singleElement().asString().contains("/data/0/id", "removes nothing");
    }

    @Test
    void aRecordThatIsTooLargeForAMessageIsInvalidAndTheOthersGoThrough() {
        server.list("/first", "1=a", "2=b");
        poll(first);
        server.list("/first", "1=" + "x".repeat(1 << 20), "2=B");
        assertThat(poll(first)).containsExactly("2=B");
        assertThat(problems).singleElement().asString().contains("/data/0", "maxRecordBytes");
    }

    @Test
    void aRecordStaysWhileAnyEndpointListsItAndTheFirstHasTheSay() {
        server.list("/first", "moves=a", "both=first");
        server.on(
                "/second",
                exchange -> (exchange.getRequestHeaders().containsKey("If-None-Match")
                                ? status(304)
                                : text(document(null, "both=second"), "ETag", "\"1\""))
                        .handle(exchange));
        poll(first, second);
        server.list("/first", "moves=a");
        assertThat(poll(first, second)).containsExactly("both=second");

        server.list("/first");
        server.list("/second", "moves=a");
        assertThat(poll(first, second)).containsExactly("-both");
    }

    @Test
    void anEndpointThatIsTakenOutLosesItsRecordsButOneThatMovesDoesNot() {
        server.list("/first", "1=a", "2=b");
        poll(first);
        assertThat(poll(second)).isEmpty();
        server.list("/second", "1=a");
        assertThat(poll(second)).containsExactly("-2");
    }

    @Test
    void anEndpointThatIsTakenOutLosesItsRecordsAlsoIfAnotherFailedAllItsTime() {
        server.list("/first", "1=a");
        server.list("/second", "2=b");
        poll(first);
        assertThat(poll(first, second, Endpoint.of(server.address("/down")))).containsExactly("2=b");
        assertThat(poll(first)).containsExactly("-2");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, -3600})
    void aChangeIsNotMissedBehindALastModifiedThatIsRecentOrAhead(int secondsAgo) {
        String date = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                ZonedDateTime.now(ZoneOffset.UTC).minusSeconds(secondsAgo));
        server.on("/first", text(document(null, "1=a"), "Last-Modified", date));
        poll(first);
        server.on(
                "/first",
                exchange -> (exchange.getRequestHeaders().containsKey("If-Modified-Since")
                                ? status(304)
                                : text(document(null, "1=b")))
                        .handle(exchange));
        assertThat(poll(first)).containsExactly("1=b");
    }

    @Test
    void aDamagedLaterGzipMemberIsNotTakenForTheEnd() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        members.write(gzip(document(null, "1=a")));
        members.write("once a header".getBytes(UTF_8));
        server.on("/first", body(members.toByteArray()));

        assertThat(poll(first)).isEmpty();
        assertThat(problems).singleElement().asString().contains("no gzip member");
    }

    @Test
    void etagLastModifiedAndGzipAreUsed() throws IOException {
        String date = "Wed, 01 Jan 2020 00:00:00 GMT";
        server.on(
                "/first",
                body(gzip(document(null, "1=a")), "Content-Encoding", "gzip", "ETag", "\"v1\"", "Last-Modified", date));
        assertThat(poll(first)).containsExactly("1=a");
        server.on("/first", status(304));
        assertThat(poll(first)).isEmpty();
        assertThat(problems).isEmpty();
        var headers = server.requests.get(1).getRequestHeaders();
        assertThat(List.of(
                        headers.getFirst("If-None-Match"),
                        headers.getFirst("If-Modified-Since"),
                        headers.getFirst("Accept-Encoding")))
                .containsExactly("\"v1\"", date, "gzip");
    }

    @Test
    void pagesAreOneSnapshotAndTheFirstDoesNotSpeakForTheRest() {
        server.on("/first", text(document("?page=2", "1=a"), "ETag", "\"same\""));
        server.list("/first?page=2", "2=b");
        assertThat(poll(first)).containsExactly("1=a", "2=b");
        server.list("/first?page=2", "3=c");
        assertThat(poll(first)).containsExactly("3=c", "-2");
        assertThat(server.requests)
                .noneMatch(request -> request.getRequestHeaders().containsKey("If-None-Match"));

        settings = builder -> builder.maxPages(1);
        poll(first);
        assertThat(problems).singleElement().asString().contains("maxPages");
    }

    @Test
    void aRetryWaitsAsLongAsTheServerAsks() {
        settings = builder -> builder.attempts(2);
        List<Long> times = new CopyOnWriteArrayList<>();
        server.on("/first", exchange -> {
            times.add(System.nanoTime());
            (times.size() == 1 ? status(429, "Retry-After", "1") : text(document(null, "1=a"))).handle(exchange);
        });
        assertThat(poll(first)).containsExactly("1=a");
        assertThat(Duration.ofNanos(times.get(1) - times.get(0))).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
    }

    @Test
    void aBodyThatTricklesMeetsTheTimeout() {
        settings = builder -> builder.attempts(1).timeout(Duration.ofSeconds(1));
        server.on("/first", endless(1));
        poll(first);
        assertThat(problems).singleElement().asString().contains("/first", "within 1000 ms");
    }

    @Test
    void aBodyThatNeverEndsOrUnpacksTooFarMeetsTheSizeLimit() throws IOException {
        settings = builder -> builder.attempts(1).maxBytes(100_000);
        server.on("/first", endless(10_000));
        server.on("/bomb", body(gzip(" ".repeat(200_000))));
        poll(first, Endpoint.of(server.address("/bomb")));
        assertThat(problems)
                .extracting(FeedProblem::toString)
                .satisfiesExactlyInAnyOrder(
                        large -> assertThat(large).contains("/first", "maxBytes"),
                        bomb -> assertThat(bomb).contains("/bomb", "maxBytes"));
    }

    private static HttpHandler endless(int bytesAtATime) {
        return exchange -> {
            exchange.sendResponseHeaders(200, 0);
            while (!Thread.currentThread().isInterrupted()) {
                exchange.getResponseBody().write(new byte[bytesAtATime]);
                exchange.getResponseBody().flush();
                LockSupport.parkNanos(1_000_000);
            }
        };
    }

    @Test
    void credentialsFollowARedirectOnlyWithinTheOriginAndReachNoMessage() {
        try (FeedServer other = new FeedServer()) {
            server.on("/first?token=hush", status(302, "Location", "/moved"));
            server.on("/moved", status(307, "Location", other.address("/there").toString()));
            other.list("/there", "1=a");
            URI address =
                    URI.create(server.address("/first?token=hush").toString().replace("//", "//ada:hush@"));
            Endpoint guarded = Endpoint.of(address).withHeader("X-Key", "hush");
            assertThat(poll(guarded)).containsExactly("1=a");
            assertThat(server.requests)
                    .hasSize(2)
                    .allMatch(request ->
                            request.getRequestHeaders().keySet().containsAll(List.of("Authorization", "X-key")));
            assertThat(other.requests.get(0).getRequestHeaders()).doesNotContainKeys("Authorization", "X-key");

            other.on("/there", status(500));
            poll(guarded);
            assertThat(problems).singleElement().asString().doesNotContain("hush");
        }
    }

    @Test
    void aSnapshotThatWouldRemoveTooMuchIsHeldBackWhole() {
        Endpoint careful = first.withMaxRemovedShare(0.5);
        server.list("/first", "1=a", "2=b", "3=c", "4=d");
        poll(careful);
        server.list("/first", "1=changed");
        assertThat(poll(careful)).isEmpty();
        assertThat(problems).singleElement().asString().contains("Holding back", "75%");
        server.list("/first", "1=a", "2=b");
        assertThat(poll(careful)).containsExactly("-3", "-4");
    }
}
