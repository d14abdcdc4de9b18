package io.hamilton.streams.internal.step;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.type.TypeReference;
import io.hamilton.state.StoreException;
import io.hamilton.streams.data.Message;
import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.error.HamiltonException;
import io.hamilton.streams.function.CheckedFunction;
import io.hamilton.streams.internal.store.KeySpace;
import io.hamilton.streams.internal.store.OrderedStore;
import io.hamilton.streams.internal.store.TimerQueue;
import io.hamilton.streams.internal.time.EventClock;
import io.hamilton.streams.internal.time.Flow;
import io.hamilton.streams.internal.value.StoredValue;
import io.hamilton.streams.process.Processor;
import io.hamilton.streams.process.ProcessorContext;
import io.hamilton.streams.process.TimeDomain;
import io.hamilton.streams.process.Timer;
import io.hamilton.streams.state.Store;
import io.hamilton.streams.state.StoreKey;
import io.hamilton.streams.state.Stores;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** Runs a user's {@link Processor}: its messages, its timers and its long work, and keeps its event time. */
public final class ProcessStep extends Step implements Scheduled, ProcessorContext<Object, Object>, EventClock {
    private static final byte[] TIME_KEY = KeySpace.EVENT_TIME.key();
    private static final long NEVER = Long.MAX_VALUE;
    private static final int MOST_DEFERRED = 20_000;

    private final CheckedFunction<ProcessorContext<Object, Object>, Processor<Object, Object>> factory;
    private final Wire wire;
    private final Stores stores;
    private final Set<StoreKey> deferred = new LinkedHashSet<>();

    private Processor<Object, Object> processor;
    private TimerQueue eventTimers;
    private TimerQueue clockTimers;
    private @Nullable Timer failedTimer;
    private boolean resuming = true;
    private boolean ranSinceUndo;
    private long quietMillis = NEVER;
    private long lastMessageAt;

    /** The present for the processor. It moves up to each timer as that fires. */
    private long eventTime;

    /** The event time up to which every timer has fired. Later steps go by this one. */
    private long settledTime;

    private long storedTime;
    private long emitTimestamp;
    private MessageHeaders emitHeaders = MessageHeaders.empty();

    public ProcessStep(
            StepScope scope,
            CheckedFunction<ProcessorContext<Object, Object>, Processor<Object, Object>> factory,
            Wire wire) {
        super(scope);
        this.factory = factory;
        this.wire = wire;
        this.stores = OrderedStore.within(scope.store());
        this.storedTime = requireNonNullElse(scope.store().get(TIME_KEY, StoredValue.of(Long.class)), NO_TIME);
        this.eventTime = storedTime;
        this.settledTime = NO_TIME;
        this.lastMessageAt = scope.now();
        open();
    }

    private void open() {
        eventTimers = new TimerQueue(scope.store(), TimeDomain.EVENT_TIME);
        clockTimers = new TimerQueue(scope.store(), TimeDomain.CLOCK_TIME);
        resuming = true;
        ranSinceUndo = false;
        processor = create();
    }

    private Processor<Object, Object> create() {
        try {
            return factory.apply(this);
        } catch (StoreException | HamiltonException e) {
            throw e;
        } catch (Exception e) {
            throw new HamiltonException("Cannot create the processor of " + scope.label() + ": " + e, e);
        }
    }

    @Override
    protected void handle(@Nullable Object key, @Nullable Object value, long timestamp, MessageHeaders headers) {
        ranSinceUndo = true;
        lastMessageAt = scope.now();
        emitTimestamp = timestamp;
        emitHeaders = headers;
        try {
            // One input record can bring several messages, and long work that an earlier one began comes first.
            while (resuming) {
                resuming = processor.resume();
            }
            processor.process(new Message<>(key, value, timestamp, headers));
        } catch (Exception e) {
            throw blame(e);
        }
    }

    @Override
    public boolean hasDueWork() {
        return deferred.size() > MOST_DEFERRED || resuming || dueTimer() != null;
    }

    @Override
    public void runDueWork() {
        if (deferred.size() > MOST_DEFERRED) {
            finishOne();
            return;
        }
        ranSinceUndo = true;
        emitHeaders = MessageHeaders.empty();
        Timer timer = resuming ? null : requireNonNull(dueTimer());
        try {
            if (timer == null) {
                emitTimestamp = scope.now();
                resuming = processor.resume();
                return;
            }
            if (timer.domain() == TimeDomain.EVENT_TIME && timer.time() != NEVER) {
                eventTime = Math.max(eventTime, timer.time());
            }
            emitTimestamp = timer.time() == NEVER ? eventTime : timer.time();
            cancel(timer);
            processor.onTimer(timer);
        } catch (Exception e) {
            if (timer == null && !(e instanceof StoreException || e instanceof StepFailure.NotTheRecord)) {
                // Skipping is no way out: the cursor would not move, and the same step would come again.
                Throwable cause = e instanceof StepFailure ? e.getCause() : e;
                String label = e instanceof StepFailure later ? later.label() : scope.label();
                throw new HamiltonException(
                        "Cannot go on with the long work of " + scope.label() + ", in " + label + ": " + cause, cause);
            }
            failedTimer = timer;
            throw blame(e);
        }
    }

    @Override
    public boolean isMidway() {
        return !deferred.isEmpty();
    }

    @Override
    public void finishOne() {
        StoreKey id = deferred.iterator().next();
        deferred.remove(id);
        ranSinceUndo = true;
        emitTimestamp = scope.now();
        emitHeaders = MessageHeaders.empty();
        try {
            processor.onDeferred(id);
        } catch (Exception e) {
            throw blame(e);
        }
    }

    private @Nullable Timer dueTimer() {
        EventClock upstream = scope.upstreamClock();
        long reached = Math.max(eventTime, upstream.watermark());
        Timer timer = eventTimers.peek();
        if (timer != null && (timer.time() <= reached || isClosing(upstream.flow()))) {
            return timer;
        }
        eventTime = reached;
        settledTime = reached;
        timer = clockTimers.peek();
        return (timer != null && timer.time() <= scope.now()) ? timer : null;
    }

    private boolean isClosing(Flow upstream) {
        return upstream == Flow.ENDED || (upstream == Flow.IDLE && scope.now() - lastMessageAt >= quietMillis);
    }

    @Override
    public void beforeCheckpoint() {
        if (eventTime != storedTime) {
            scope.store().put(TIME_KEY, StoredValue.of(Long.class), eventTime);
            storedTime = eventTime;
        }
    }

    @Override
    public void afterUndo() {
        if (ranSinceUndo) {
            close();
            open();
        }
        if (failedTimer != null) {
            // The undo brought it back, but it has been dealt with as a bad record.
            cancel(failedTimer);
            failedTimer = null;
        }
    }

    @Override
    public void close() {
        try {
            processor.close();
        } catch (Exception e) {
            throw new HamiltonException("Cannot close the processor of " + scope.label() + ": " + e, e);
        }
    }

    @Override
    public EventClock clock() {
        return this;
    }

    @Override
    public long watermark() {
        return settledTime == NO_TIME ? NO_TIME : processor.outputTime(settledTime);
    }

    @Override
    public Flow flow() {
        Flow upstream = scope.upstreamClock().flow();
        boolean moreToCome =
                upstream != Flow.ACTIVE && (resuming || (isClosing(upstream) && eventTimers.peek() != null));
        return moreToCome ? Flow.ACTIVE : upstream;
    }

    @Override
    public boolean isInterleaved() {
        return scope.upstreamClock().isInterleaved();
    }

    @Override
    public void emit(Message<Object, Object> message) {
        next.accept(message.key(), message.value(), message.timestamp(), message.headers());
    }

    @Override
    public void emit(@Nullable Object key, @Nullable Object value) {
        next.accept(key, value, emitTimestamp, emitHeaders);
    }

    @Override
    public void schedule(Timer timer) {
        queueOf(timer).add(timer);
    }

    @Override
    public void cancel(Timer timer) {
        queueOf(timer).remove(timer);
    }

    private TimerQueue queueOf(Timer timer) {
        return timer.domain() == TimeDomain.EVENT_TIME ? eventTimers : clockTimers;
    }

    @Override
    public void defer(StoreKey id) {
        deferred.add(id);
    }

    @Override
    public void resumeLater() {
        resuming = true;
    }

    @Override
    public void closeWhenQuiet(Duration quiet) {
        quietMillis = quiet.toMillis();
    }

    @Override
    public long now(TimeDomain domain) {
        return domain == TimeDomain.EVENT_TIME ? eventTime : scope.now();
    }

    @Override
    public void countLate(Message<?, ?> message) {
        scope.countLate(message.timestamp(), eventTime);
    }

    @Override
    public <V> Store<V> store(String name, Serde<V> serde) {
        return stores.store(name, serde);
    }

    @Override
    public StoreKey storeKeyOf(Object key) {
        return StoreKey.of((Object) wire.stateKey(key));
    }

    @Override
    public Object keyOf(StoreKey key, int index) {
        return wire.keyFromState(key.bytes(index));
    }

    @Override
    public int partition() {
        return scope.partition();
    }

    @Override
    public int partitionCount() {
        return scope.partitionCount();
    }

    @Override
    public <V> Store<V> store(String name, Class<V> type) {
        return stores.store(name, type);
    }

    @Override
    public <V> Store<V> store(String name, TypeReference<V> type) {
        return stores.store(name, type);
    }
}
