package io.hamilton.sources.kinesis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.core.SdkBytes;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.kinesis.KinesisClient;
import software.amazon.awssdk.services.kinesis.model.StreamStatus;

/** A new stream in kinesalite. */
final class TestStream implements AutoCloseable {
    static final String SECRET = "made-up-secret";

    private static final String REGION = "us-east-1";

    private final String name = "stream-" + UUID.randomUUID();
    private final URI endpoint = Kinesalite.endpoint();
    private final KinesisClient client = KinesisClient.builder()
            .endpointOverride(endpoint)
            .region(Region.of(REGION))
            .credentialsProvider(() -> AwsBasicCredentials.create("made-up", SECRET))
            .build();

    TestStream(int shards) throws IOException {
        create(shards);
    }

    KinesisSource.Builder source() {
        return KinesisSource.builder().stream(name)
                .endpoint(endpoint.toString())
                .region(REGION)
                .credentials("made-up", SECRET)
                .pollInterval(Duration.ofMillis(200))
                .retryBackoff(Duration.ofMillis(20));
    }

    /** Returns the record's sequence number. */
    String put(String key, byte[] data) {
        return client.putRecord(
                        request -> request.streamName(name).partitionKey(key).data(SdkBytes.fromByteArray(data)))
                .sequenceNumber();
    }

    void put(String key, String... values) {
        Stream.of(values).forEach(value -> put(key, value.getBytes(UTF_8)));
    }

    /** Splits the first shard of a stream that has one. */
    void split() {
        String middle = BigInteger.TWO.pow(127).toString();
        client.splitShard(
                request -> request.streamName(name).shardToSplit(shard(0)).newStartingHashKey(middle));
        awaitActive();
    }

    void merge(int parent, int adjacent) {
        client.mergeShards(
                request -> request.streamName(name).shardToMerge(shard(parent)).adjacentShardToMerge(shard(adjacent)));
        awaitActive();
    }

    void create(int shards) {
        client.createStream(request -> request.streamName(name).shardCount(shards));
        awaitActive();
    }

    void delete() {
        client.deleteStream(request -> request.streamName(name));
        soon(() ->
                !client.listStreams(request -> request.limit(999)).streamNames().contains(name));
    }

    static String shard(int number) {
        return "shardId-%012d".formatted(number);
    }

    private void awaitActive() {
        soon(() -> client.describeStreamSummary(request -> request.streamName(name))
                        .streamDescriptionSummary()
                        .streamStatus()
                == StreamStatus.ACTIVE);
    }

    private static void soon(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(5)).until(condition);
    }

    @Override
    public void close() {
        client.close();
    }
}
