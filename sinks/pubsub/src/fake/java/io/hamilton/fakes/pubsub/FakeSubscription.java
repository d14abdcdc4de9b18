package io.hamilton.fakes.pubsub;

import static java.util.Objects.requireNonNull;

import com.google.pubsub.v1.PubsubMessage;
import com.google.pubsub.v1.ReceivedMessage;
import com.google.pubsub.v1.StreamingPullResponse;
import com.google.pubsub.v1.Subscription;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A subscription's backlog, for one stream at a time. Time does not pass in it: a lease ends when it is handed back,
 * or when the next stream opens. With ordering, each key has one batch out at a time.
 */
public final class FakeSubscription {
    private final Subscription settings;
    private final Map<String, PubsubMessage> backlog = new LinkedHashMap<>();
    private final Set<String> leased = new HashSet<>();
    private final Map<String, Integer> extensions = new HashMap<>();
    private @Nullable ServerCallStreamObserver<StreamingPullResponse> stream;

    FakeSubscription(Subscription settings) {
        this.settings = settings;
    }

    public Subscription settings() {
        return settings;
    }

    public synchronized int unacknowledged() {
        return backlog.size();
    }

    /** How often a message's deadline was moved on. */
    public synchronized int extensionsOf(String messageId) {
        return extensions.getOrDefault(messageId, 0);
    }

    public synchronized void breakStream(Status status) {
        requireNonNull(stream).onError(status.asRuntimeException());
        stream = null;
    }

    synchronized void add(PubsubMessage message) {
        backlog.put(message.getMessageId(), message);
        deliver();
    }

    synchronized void attach(StreamObserver<StreamingPullResponse> caller) {
        stream = (ServerCallStreamObserver<StreamingPullResponse>) caller;
        leased.clear();
        deliver();
    }

    synchronized boolean detach(StreamObserver<StreamingPullResponse> caller) {
        boolean current = caller.equals(stream);
        if (current) {
            stream = null;
        }
        return current;
    }

    synchronized void acknowledge(List<String> ids) {
        ids.forEach(backlog::remove);
        ids.forEach(leased::remove);
        deliver();
    }

    synchronized void setDeadline(List<String> ids, int seconds) {
        if (seconds == 0) {
            ids.forEach(leased::remove);
            deliver();
        } else {
            ids.forEach(id -> extensions.merge(id, 1, Integer::sum));
        }
    }

    private void deliver() {
        if (stream == null || stream.isCancelled()) {
            return;
        }
        Set<String> busyKeys = leased.stream()
                .map(id -> backlog.get(id).getOrderingKey())
                .filter(key -> settings.getEnableMessageOrdering() && !key.isEmpty())
                .collect(Collectors.toSet());
        StreamingPullResponse.Builder batch = StreamingPullResponse.newBuilder();
        batch.getSubscriptionPropertiesBuilder().setMessageOrderingEnabled(settings.getEnableMessageOrdering());
        backlog.forEach((id, message) -> {
            if (!busyKeys.contains(message.getOrderingKey()) && leased.add(id)) {
                batch.addReceivedMessages(
                        ReceivedMessage.newBuilder().setAckId(id).setMessage(message));
            }
        });
        if (batch.getReceivedMessagesCount() > 0) {
            stream.onNext(batch.build());
        }
    }
}
