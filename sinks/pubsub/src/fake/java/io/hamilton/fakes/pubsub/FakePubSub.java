package io.hamilton.fakes.pubsub;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.iam.v1.IAMPolicyGrpc;
import com.google.iam.v1.TestIamPermissionsRequest;
import com.google.iam.v1.TestIamPermissionsResponse;
import com.google.protobuf.Empty;
import com.google.protobuf.Timestamp;
import com.google.pubsub.v1.AcknowledgeRequest;
import com.google.pubsub.v1.GetSubscriptionRequest;
import com.google.pubsub.v1.GetTopicRequest;
import com.google.pubsub.v1.ModifyAckDeadlineRequest;
import com.google.pubsub.v1.PublishRequest;
import com.google.pubsub.v1.PublishResponse;
import com.google.pubsub.v1.PublisherGrpc;
import com.google.pubsub.v1.PubsubMessage;
import com.google.pubsub.v1.StreamingPullRequest;
import com.google.pubsub.v1.StreamingPullResponse;
import com.google.pubsub.v1.SubscriberGrpc;
import com.google.pubsub.v1.Subscription;
import com.google.pubsub.v1.Topic;
import io.grpc.Server;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/** A gRPC server on loopback with one topic, which keeps Pub/Sub's documented limits and can be told to fail. */
public final class FakePubSub implements AutoCloseable {
    public static final String PROJECT = "plant";
    public static final String TOPIC = "readings";
    public static final Instant PUBLISH_TIME = Instant.parse("2026-03-04T05:06:07.089Z");

    private static final String TOPIC_PATH = "projects/" + PROJECT + "/topics/" + TOPIC;

    /** The clients would print each failure that a test asks for. Loggers keep their level only while referred to. */
    private static final List<Logger> SILENCED =
            List.of(Logger.getLogger("io.grpc"), Logger.getLogger("com.google.cloud.pubsub"));

    private final List<PubsubMessage> published = new ArrayList<>();
    private final Map<String, FakeSubscription> subscriptions = new HashMap<>();
    private final Map<String, Fault> faults = new HashMap<>();
    private final Server server;
    private Predicate<PubsubMessage> schema = message -> true;

    private record Fault(Status status, AtomicInteger remaining) {}

    public FakePubSub() {
        SILENCED.forEach(logger -> logger.setLevel(Level.OFF));
        try {
            server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                    .maxInboundMessageSize(20 << 20)
                    .addService(new Publishing())
                    .addService(new Subscribing())
                    .addService(new Permissions())
                    .build()
                    .start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String address() {
        return "127.0.0.1:" + server.getPort();
    }

    /** Fails the next calls of a method, such as {@code Publish}. */
    public synchronized void fail(String method, Status status, int times) {
        faults.put(method, new Fault(status, new AtomicInteger(times)));
    }

    public void fail(String method, Status status) {
        fail(method, status, Integer.MAX_VALUE);
    }

    public synchronized void recover() {
        faults.clear();
    }

    /** Refuses each request that has a message which does not match, as a topic with a schema does. */
    public synchronized void requireSchema(Predicate<PubsubMessage> schema) {
        this.schema = schema;
    }

    public synchronized List<PubsubMessage> published() {
        return List.copyOf(published);
    }

    /** Returns the message's id. */
    public synchronized String publish(PubsubMessage message) {
        PubsubMessage stamped = message.toBuilder()
                .setMessageId(Integer.toString(published.size()))
                .setPublishTime(Timestamp.newBuilder()
                        .setSeconds(PUBLISH_TIME.getEpochSecond())
                        .setNanos(PUBLISH_TIME.getNano()))
                .build();
        published.add(stamped);
        subscriptions.values().forEach(subscription -> subscription.add(stamped));
        return stamped.getMessageId();
    }

    public FakeSubscription subscribe(String id, boolean ordered) {
        return create(Subscription.newBuilder()
                .setName(pathOf(id))
                .setTopic(TOPIC_PATH)
                .setEnableMessageOrdering(ordered)
                .build());
    }

    public FakeSubscription subscription(String id) {
        return find(pathOf(id));
    }

    @Override
    public void close() {
        server.shutdownNow();
    }

    private static String pathOf(String subscription) {
        return "projects/" + PROJECT + "/subscriptions/" + subscription;
    }

    private synchronized FakeSubscription create(Subscription settings) {
        require(settings.getTopic().equals(TOPIC_PATH), Status.NOT_FOUND);
        require(!subscriptions.containsKey(settings.getName()), Status.ALREADY_EXISTS);
        return subscriptions.computeIfAbsent(settings.getName(), name -> new FakeSubscription(settings));
    }

    private synchronized FakeSubscription find(String path) {
        require(subscriptions.containsKey(path), Status.NOT_FOUND);
        return subscriptions.get(path);
    }

    private synchronized void strike(String method) {
        Fault fault = faults.get(method);
        if (fault != null && fault.remaining().getAndDecrement() > 0) {
            throw fault.status().asRuntimeException();
        }
    }

    private synchronized <T> void answer(String method, StreamObserver<T> caller, Supplier<T> reply) {
        try {
            strike(method);
            caller.onNext(reply.get());
            caller.onCompleted();
        } catch (StatusRuntimeException e) {
            caller.onError(e);
        }
    }

    private static void require(boolean condition, Status otherwise) {
        if (!condition) {
            throw otherwise.asRuntimeException();
        }
    }

    private static boolean isWithinLimits(PubsubMessage message) {
        return (!message.getData().isEmpty() || message.getAttributesCount() > 0)
                && message.getAttributesCount() <= 100
                && message.getAttributesMap().entrySet().stream()
                        .allMatch(attribute -> !attribute.getKey().startsWith("goog")
                                && attribute.getKey().getBytes(UTF_8).length <= 256
                                && attribute.getValue().getBytes(UTF_8).length <= 1024);
    }

    private final class Publishing extends PublisherGrpc.PublisherImplBase {
        @Override
        public void getTopic(GetTopicRequest request, StreamObserver<Topic> caller) {
            answer("GetTopic", caller, () -> {
                require(request.getTopic().equals(TOPIC_PATH), Status.NOT_FOUND);
                return Topic.newBuilder().setName(TOPIC_PATH).build();
            });
        }

        @Override
        public void publish(PublishRequest request, StreamObserver<PublishResponse> caller) {
            answer("Publish", caller, () -> {
                List<PubsubMessage> messages = request.getMessagesList();
                require(request.getTopic().equals(TOPIC_PATH), Status.NOT_FOUND);
                require(messages.size() <= 1000 && request.getSerializedSize() <= 10_000_000, Status.INVALID_ARGUMENT);
                require(messages.stream().allMatch(FakePubSub::isWithinLimits), Status.INVALID_ARGUMENT);
                require(
                        messages.stream().allMatch(schema),
                        Status.INVALID_ARGUMENT.withDescription("Message failed schema validation"));
                PublishResponse.Builder ids = PublishResponse.newBuilder();
                messages.forEach(message -> ids.addMessageIds(FakePubSub.this.publish(message)));
                return ids.build();
            });
        }
    }

    /** Grants what is asked, unless the method that needs it is set to be denied. */
    private final class Permissions extends IAMPolicyGrpc.IAMPolicyImplBase {
        @Override
        public void testIamPermissions(
                TestIamPermissionsRequest request, StreamObserver<TestIamPermissionsResponse> caller) {
            answer("TestIamPermissions", caller, () -> {
                require(request.getResource().equals(TOPIC_PATH), Status.NOT_FOUND);
                return TestIamPermissionsResponse.newBuilder()
                        .addAllPermissions(faults.containsKey("Publish") ? List.of() : request.getPermissionsList())
                        .build();
            });
        }
    }

    private final class Subscribing extends SubscriberGrpc.SubscriberImplBase {
        @Override
        public void getSubscription(GetSubscriptionRequest request, StreamObserver<Subscription> caller) {
            answer(
                    "GetSubscription",
                    caller,
                    () -> find(request.getSubscription()).settings());
        }

        @Override
        public void createSubscription(Subscription request, StreamObserver<Subscription> caller) {
            answer("CreateSubscription", caller, () -> create(request).settings());
        }

        @Override
        public void acknowledge(AcknowledgeRequest request, StreamObserver<Empty> caller) {
            answer("Acknowledge", caller, () -> {
                find(request.getSubscription()).acknowledge(request.getAckIdsList());
                return Empty.getDefaultInstance();
            });
        }

        @Override
        public void modifyAckDeadline(ModifyAckDeadlineRequest request, StreamObserver<Empty> caller) {
            answer("ModifyAckDeadline", caller, () -> {
                require(request.getAckDeadlineSeconds() <= 600, Status.INVALID_ARGUMENT);
                find(request.getSubscription()).setDeadline(request.getAckIdsList(), request.getAckDeadlineSeconds());
                return Empty.getDefaultInstance();
            });
        }

        @Override
        public StreamObserver<StreamingPullRequest> streamingPull(StreamObserver<StreamingPullResponse> caller) {
            return new StreamObserver<>() {
                private @Nullable FakeSubscription attached;

                @Override
                public void onNext(StreamingPullRequest request) {
                    if (request.getSubscription().isEmpty()) {
                        return;
                    }
                    try {
                        strike("StreamingPull");
                        attached = find(request.getSubscription());
                        attached.attach(caller);
                    } catch (StatusRuntimeException e) {
                        caller.onError(e);
                    }
                }

                @Override
                public void onError(Throwable cause) {
                    if (attached != null) {
                        attached.detach(caller);
                    }
                }

                @Override
                public void onCompleted() {
                    if (attached != null && attached.detach(caller)) {
                        caller.onCompleted();
                    }
                }
            };
        }
    }
}
