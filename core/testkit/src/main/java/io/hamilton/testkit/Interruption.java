package io.hamilton.testkit;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.function.CheckedConsumer;
import io.hamilton.streams.source.Source;
import io.hamilton.streams.source.SourceContext;
import io.hamilton.streams.source.StatefulSource;
import io.hamilton.streams.topic.Topic;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;

/** Stands between a source and its context for one run, and stops or crashes the source at a chosen point. */
final class Interruption {
    private static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final int FLUSH_EVERY = 5;

    private enum Kind {
        STOP,
        CRASH,
        FAILED_FLUSH
    }

    private final Kind kind;
    private final int afterRecords;
    private final Duration patience;
    private final CompletableFuture<Boolean> firstRecord = new CompletableFuture<>();
    private final CountDownLatch stopped = new CountDownLatch(1);
    private long deadline;
    private int produced;
    private int flushed;
    private boolean struck;

    private Interruption(Kind kind, int afterRecords, Duration patience) {
        this.kind = kind;
        this.afterRecords = afterRecords;
        this.patience = patience;
    }

    static Interruption stopAfter(int records) {
        return new Interruption(Kind.STOP, records, PATIENCE);
    }

    static Interruption stopWithin(Duration patience) {
        return new Interruption(Kind.STOP, Integer.MAX_VALUE, patience);
    }

    static Interruption crashAfter(int records) {
        return new Interruption(Kind.CRASH, records, PATIENCE);
    }

    static Interruption failedFlush() {
        return new Interruption(Kind.FAILED_FLUSH, 1, PATIENCE);
    }

    CompletableFuture<Boolean> firstRecord() {
        return firstRecord;
    }

    void stop() {
        stopped.countDown();
    }

    boolean hasStruck() {
        return struck;
    }

    <K, V> Source<K, V> around(Source<K, V> source) {
        CheckedConsumer<SourceContext<K, V>> run = context -> {
            try (AutoCloseable opened = source::close) {
                source.open();
                deadline = System.nanoTime() + patience.toNanos();
                SourceContext<K, V> watched = watch(context);
                source.run(watched);
                watched.flush();
            }
        };
        Topic<K, V> topic = source.defaultTopic();
        return source instanceof StatefulSource
                ? StatefulSource.resuming(topic, (context, state) -> run.accept(context))
                : Source.of(topic, run);
    }

    @SuppressWarnings("unchecked") // the proxy implements the same interface
    private <K, V> SourceContext<K, V> watch(SourceContext<K, V> context) {
        Class<?>[] type = {SourceContext.class};
        return (SourceContext<K, V>) Proxy.newProxyInstance(
                type[0].getClassLoader(), type, (self, method, arguments) -> {
                    try {
                        return switch (method.getName()) {
                            case "isRunning" -> isRunning();
                            case "sleep" -> sleep((Duration) arguments[0]);
                            case "flush" -> flush(context);
                            case "flushIfDue" -> produced - flushed >= FLUSH_EVERY && flush(context);
                            case "produce" -> {
                                count();
                                yield method.invoke(context, arguments);
                            }
                            default -> method.invoke(context, arguments);
                        };
                    } catch (InvocationTargetException e) {
                        throw requireNonNull(e.getCause());
                    }
                });
    }

    private boolean isRunning() {
        return stopped.getCount() > 0
                && !struck
                && (kind != Kind.STOP || produced < afterRecords)
                && System.nanoTime() - deadline < 0;
    }

    private boolean sleep(Duration duration) throws InterruptedException {
        if (isRunning()) {
            var unused = stopped.await(Math.min(duration.toMillis(), 50), TimeUnit.MILLISECONDS);
        }
        return isRunning();
    }

    private void count() {
        strikeIf(kind == Kind.CRASH && produced >= afterRecords);
        produced++;
        firstRecord.complete(true);
    }

    private boolean flush(SourceContext<?, ?> context) {
        strikeIf(kind == Kind.FAILED_FLUSH && produced >= afterRecords);
        context.flush();
        flushed = produced;
        return true;
    }

    private void strikeIf(boolean condition) {
        struck |= condition;
        if (struck) {
            throw new KafkaException("The contract test has cut the connection");
        }
    }
}
