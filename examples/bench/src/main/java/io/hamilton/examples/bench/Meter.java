package io.hamilton.examples.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/** Times a trial from the end of its warm-up, which is the first third of the input, to its last record. */
public final class Meter {

    /** The CPU time is the whole process's: processing, Kafka's clients, RocksDB, the collector and the compiler. */
    public record Result(double recordsPerSecond, double cpuMicrosPerRecord) {}

    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final long warmUp;
    private final long total;
    private final boolean shared;
    private final AtomicLong sharedCount = new AtomicLong();
    private final CompletableFuture<Result> result = new CompletableFuture<>();
    private long count;
    private volatile long startNanos;
    private volatile long startCpuNanos;

    /** {@code shared} says that several threads tick. */
    Meter(long total, boolean shared) {
        this.total = total;
        this.shared = shared;
        this.warmUp = Math.max(1, total / 3);
    }

    /** Counts one input record. */
    public void tick() {
        long seen = shared ? sharedCount.incrementAndGet() : ++count;
        if (seen == warmUp) {
            start();
        } else if (seen == total) {
            stop(total - warmUp);
        }
    }

    /** Starts the clock, for a trial that is timed as a whole. */
    void start() {
        startNanos = System.nanoTime();
        startCpuNanos = system.getProcessCpuTime();
    }

    void stop(long records) {
        result.complete(new Result(
                (double) records * 1e9 / (double) (System.nanoTime() - startNanos),
                (double) (system.getProcessCpuTime() - startCpuNanos) / 1e3 / (double) records));
    }

    public boolean isDone() {
        return result.isDone();
    }

    public void fail(Throwable cause) {
        result.completeExceptionally(cause);
    }

    /** Waits for the last record. */
    public Result result() {
        return result.join();
    }
}
