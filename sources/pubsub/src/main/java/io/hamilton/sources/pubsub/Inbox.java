package io.hamilton.sources.pubsub;

import com.google.api.core.ApiService;
import com.google.api.gax.batching.FlowControlSettings;
import com.google.api.gax.core.InstantiatingExecutorProvider;
import com.google.api.gax.rpc.ApiException;
import com.google.cloud.pubsub.v1.AckReplyConsumer;
import com.google.cloud.pubsub.v1.MessageReceiver;
import com.google.cloud.pubsub.v1.Subscriber;
import com.google.pubsub.v1.PubsubMessage;
import io.hamilton.sources.pubsub.internal.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries messages from the threads of Google's subscriber to the source's. The subscriber extends the deadline of each
 * until it is acknowledged, or handed back on closing; its flow control bounds the queue.
 */
final class Inbox implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);
    private static final long MIN_OUTSTANDING_MESSAGES = 1000;
    private static final long MAX_OUTSTANDING_BYTES = 64L << 20;

    private final Subscription subscription;
    private final Connection connection;
    private final Duration shutdownTimeout;
    private final BlockingQueue<Delivery> waiting = new LinkedBlockingQueue<>();
    private final List<AckReplyConsumer> taken = new ArrayList<>();
    private final Subscriber subscriber;
    private boolean closed;

    private record Delivery(PubsubMessage message, AckReplyConsumer reply) {}

    Inbox(
            Subscription subscription,
            Connection connection,
            int batchSize,
            Duration shutdownTimeout,
            Consumer<Subscriber.Builder> settings) {
        this.subscription = subscription;
        this.connection = connection;
        this.shutdownTimeout = shutdownTimeout;
        MessageReceiver receiver = this::receive;
        Subscriber.Builder builder = Subscriber.newBuilder(subscription.name().toString(), receiver)
                .setChannelProvider(connection.transport())
                .setCredentialsProvider(connection.credentials())
                .setExecutorProvider(InstantiatingExecutorProvider.newBuilder()
                        .setExecutorThreadCount(1)
                        .build())
                .setFlowControlSettings(FlowControlSettings.newBuilder()
                        .setMaxOutstandingElementCount(Math.max(MIN_OUTSTANDING_MESSAGES, 2L * batchSize))
                        .setMaxOutstandingRequestBytes(MAX_OUTSTANDING_BYTES)
                        .build());
        settings.accept(builder);
        this.subscriber = builder.build();
        subscriber.startAsync();
    }

    private synchronized void receive(PubsubMessage message, AckReplyConsumer reply) {
        if (closed) {
            reply.nack();
        } else {
            waiting.add(new Delivery(message, reply));
        }
    }

    /** Returns the next message, or null if none comes in time. Throws once the subscriber has given up. */
    @Nullable
    PubsubMessage take(Duration timeout) throws InterruptedException {
        Delivery delivery = waiting.poll(timeout.toNanos(), TimeUnit.NANOSECONDS);
        if (subscriber.state() == ApiService.State.FAILED) {
            // A failure that comes while the subscriber starts is wrapped.
            Throwable failure = subscriber.failureCause();
            throw subscription.explain(failure.getCause() instanceof ApiException cause ? cause : failure, connection);
        } else if (delivery == null) {
            return null;
        }
        taken.add(delivery.reply());
        return delivery.message();
    }

    void acknowledgeTaken() {
        taken.forEach(AckReplyConsumer::ack);
        taken.clear();
    }

    /** Hands back what is not acknowledged, so that another instance gets it at once, and waits for the replies to go. */
    @Override
    public void close() {
        subscriber.stopAsync();
        synchronized (this) {
            closed = true;
        }
        taken.forEach(AckReplyConsumer::nack);
        waiting.forEach(delivery -> delivery.reply().nack());
        try {
            subscriber.awaitTerminated(shutdownTimeout.toMillis() / 2, TimeUnit.MILLISECONDS);
        } catch (TimeoutException | IllegalStateException e) {
            LOG.warn(
                    "Some messages of {} may come again, since its subscriber did not stop cleanly",
                    subscription.name(),
                    e);
        }
    }
}
