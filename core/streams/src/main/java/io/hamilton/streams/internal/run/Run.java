package io.hamilton.streams.internal.run;

import io.hamilton.state.ByteStore;
import io.hamilton.streams.config.OpenWindows;
import io.hamilton.streams.internal.plan.Input;
import io.hamilton.streams.internal.plan.Layout;
import io.hamilton.streams.internal.task.BadRecords;
import io.hamilton.streams.internal.task.RunControl;
import io.hamilton.streams.internal.worker.Outage;
import io.hamilton.streams.internal.worker.Site;
import io.hamilton.streams.internal.worker.SourceOwnership;
import io.hamilton.streams.internal.worker.Worker;
import io.hamilton.streams.internal.worker.WorkerStatus;
import io.hamilton.streams.source.StatefulSource;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One run of an application. A supervising thread starts a thread for each worker and source, watches for a failure or
 * the end, and then stops the sources before the workers, so that the workers' last checkpoint comes last.
 */
public final class Run {
    private static final Logger LOG = LoggerFactory.getLogger(Run.class);
    private static final Duration WORKER_WAIT = Duration.ofMillis(100);
    private static final Duration WATCH_EVERY = Duration.ofMillis(25);
    private static final Duration WATCH_ENDLESS_EVERY = Duration.ofMillis(250);

    private final Site site;
    private final Ending ending;
    private final RunControl control;
    private final BadRecords badRecords;
    private final OpenSinks sinks;
    private final Drain drain;
    private final Housekeeper housekeeper;
    private final List<Worker> workers = new ArrayList<>();
    private final List<Thread> workerThreads = new ArrayList<>();
    private final Map<SourceRunner, Thread> sources = new LinkedHashMap<>();
    private final List<Thread> tickers = new ArrayList<>();
    private final Thread supervisor;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private volatile boolean stopAsked;
    private volatile boolean workersMustStop;

    /** Opens the sinks and prepares the threads. The run owns the site's storage from here on. */
    public Run(Site site, Ending ending) {
        this.site = site;
        this.ending = ending;
        this.control = new RunControl(ending.records());
        this.badRecords = new BadRecords(site.layout());
        this.drain = new Drain(site);
        this.housekeeper = new Housekeeper(site);
        this.sinks = new OpenSinks(site.layout().pipeline());
        this.supervisor = new Thread(this::supervise, threadName("supervisor"));
        try {
            prepareThreads();
        } catch (RuntimeException e) {
            try (sinks) {
                workers.forEach(Worker::close);
                throw e;
            }
        }
    }

    private void prepareThreads() {
        Map<Input, SourceOwnership> ownerships = new LinkedHashMap<>();
        site.layout().pipeline().inputs().stream()
                .filter(input -> input.source() != null)
                .forEach(input -> ownerships.put(input, new SourceOwnership(input.name())));
        for (int i = 0; i < site.layout().settings().threads(); i++) {
            Worker worker = new Worker(site, control, badRecords, List.copyOf(ownerships.values()));
            workers.add(worker);
            workerThreads.add(thread("worker-" + i, () -> work(worker)));
        }
        ownerships.forEach((input, ownership) -> {
            SourceRunner runner = new SourceRunner(
                    site, input, ownership, control, badRecords, workers.get(0).id());
            Thread thread = thread("source-" + runner.source().name(), runner);
            // A source that ignores both the stop and the interrupt must not keep the JVM alive.
            thread.setDaemon(true);
            sources.put(runner, thread);
            if (!(runner.source() instanceof StatefulSource)) {
                tickers.add(thread("flusher-" + runner.source().name(), () -> tick(runner, thread)));
            }
        });
    }

    public void start() {
        supervisor.setDaemon(false);
        supervisor.start();
    }

    /** Asks for a graceful stop, and returns at once. */
    public void stop() {
        stopAsked = true;
        LockSupport.unpark(supervisor);
    }

    /** Completes when every thread has ended and everything is closed; exceptionally if the run failed. */
    public CompletableFuture<Void> ended() {
        return ended;
    }

    /** Whether the caller is one of the run's threads, which must not wait for it to end. */
    public boolean isOwnThread() {
        Thread current = Thread.currentThread();
        return workerThreads.contains(current) || sources.containsValue(current) || tickers.contains(current);
    }

    public List<WorkerStatus> statuses() {
        return workers.stream().map(Worker::status).toList();
    }

    Layout layout() {
        return site.layout();
    }

    <T> List<CompletableFuture<Map<Integer, T>>> askWorkers(String store, Function<ByteStore, T> read) {
        return workers.stream().map(worker -> worker.ask(store, read)).toList();
    }

    private void work(Worker worker) {
        try (worker) {
            try {
                while (!workersMustStop) {
                    worker.doWork(WORKER_WAIT);
                }
                worker.commitNow();
            } catch (RuntimeException | Error e) {
                fail(e);
            }
        }
    }

    private void tick(SourceRunner runner, Thread sourceThread) {
        while (sourceThread.isAlive() && !workersMustStop) {
            LockSupport.parkNanos(WATCH_EVERY.toNanos());
            runner.tick();
        }
    }

    private void supervise() {
        attempt(() -> {
            workerThreads.forEach(Thread::start);
            sources.values().forEach(Thread::start);
            tickers.forEach(Thread::start);
            watch();
        });
        attempt(this::stopSources);
        workersMustStop = true;
        attempt(() ->
                Stream.concat(workerThreads.stream(), tickers.stream()).forEach(thread -> join(thread, Duration.ZERO)));
        attempt(sinks::close);
        if (failure.get() == null && !stopAsked) {
            attempt(housekeeper::purge);
        }
        // Closing RocksDB's shared memory under a source that is still stuck would crash the JVM.
        if (sources.values().stream().noneMatch(Thread::isAlive)) {
            attempt(site.storage()::close);
        }
        Throwable cause = failure.get();
        if (cause == null) {
            ended.complete(null);
        } else {
            site.layout().pipeline().vitals().recordError(String.valueOf(cause.getMessage()));
            ended.completeExceptionally(cause);
        }
    }

    private void watch() {
        Outage outage = new Outage(site.layout().settings().outageTimeout(), site.clock());
        while (!stopAsked && failure.get() == null) {
            sources.keySet().forEach(SourceRunner::stopIfMoved);
            try {
                if (housekeeper.runIfDue()) {
                    outage.end();
                }
                if (hasReachedEnd()) {
                    return;
                }
            } catch (KafkaException e) {
                var unused = outage.tolerate(new KafkaException("Cannot reach Kafka", e));
            }
            // With no end to notice promptly, waking less often keeps an idle application idle.
            LockSupport.parkNanos((ending.equals(Ending.never()) ? WATCH_ENDLESS_EVERY : WATCH_EVERY).toNanos());
        }
    }

    private boolean hasReachedEnd() {
        List<WorkerStatus> statuses = statuses();
        int generation = statuses.get(0).generation();
        if (!statuses.stream().allMatch(status -> status.caughtUp() && status.generation() == generation)) {
            return false;
        }
        if (control.isLimitCommitted()) {
            return drain.isReached(generation, Run::isRepartition, false);
        }
        if (ending.quiet().isPresent()
                && quietMillis(statuses) > ending.quiet().get().toMillis()
                && drain.isReadToEnd(Run::isRepartition)) {
            return true;
        }
        return ending.drained().isPresent()
                && isDrained(generation, ending.drained().get());
    }

    /** By the threads' own word, not the clock: one that is held up in a commit or a callback is silent, but not idle. */
    private static long quietMillis(List<WorkerStatus> statuses) {
        return statuses.stream().mapToLong(WorkerStatus::lastIdleAt).min().orElseThrow()
                - statuses.stream().mapToLong(WorkerStatus::lastWorkAt).max().orElseThrow();
    }

    private static boolean isRepartition(Input input) {
        return input.kind() == Input.Kind.REPARTITION;
    }

    private boolean isDrained(int generation, OpenWindows windows) {
        boolean sourcesLeft = sources.keySet().stream()
                .map(SourceRunner::source)
                .anyMatch(source -> source.isParallel() && source.isFinite() && !control.hasEnded(source.name()));
        if (sourcesLeft || !drain.isReached(generation, input -> true, control.isInputEnded())) {
            return false;
        }
        if (windows == OpenWindows.CLOSE && !control.isInputEnded()) {
            control.endInput();
            return false;
        }
        return true;
    }

    private void stopSources() {
        sources.keySet().forEach(runner -> attempt(runner::stop));
        sources.forEach((runner, thread) -> {
            Duration timeout = runner.source().shutdownTimeout().plusMillis(1);
            if (!join(thread, timeout)) {
                LOG.warn(
                        "Source '{}' did not stop within {} ms; interrupting it",
                        runner.source().name(),
                        timeout.toMillis());
                thread.interrupt();
                var unused = join(thread, Duration.ofSeconds(1));
            }
        });
    }

    /** Returns whether the thread has ended. Zero waits for ever. */
    private static boolean join(Thread thread, Duration timeout) {
        try {
            thread.join(timeout.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return !thread.isAlive();
    }

    private Thread thread(String role, Runnable body) {
        return new Thread(() -> attempt(body), threadName(role));
    }

    private String threadName(String role) {
        return "hamilton-" + site.layout().settings().group() + "-" + role;
    }

    private void attempt(Runnable body) {
        try {
            body.run();
        } catch (RuntimeException | Error e) {
            fail(e);
        }
    }

    private void fail(Throwable cause) {
        if (!failure.compareAndSet(null, cause)) {
            LOG.debug("A further failure while stopping", cause);
        }
        LockSupport.unpark(supervisor);
    }
}
