package io.hamilton.examples.bench;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;

/** Times a trial from the end of its warm-up, which is the first third of the input, to its last record. */
public final class Meter {

    /** The CPU time is the whole process's: processing, Kafka's clients, RocksDB, the collector and the compiler. */
    public record Result(double recordsPerSecond, double cpuMicrosPerRecord) {}

    private final OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    private final long warmUp;
    private final long total;
    private final CompletableFuture<Result> result = new CompletableFuture<>();
    private long seen;
    private long startNanos;
    private long startCpuNanos;

    Meter(long total) {
        this.total = total;
        this.warmUp = Math.max(1, total / 3);
    }

    /** Counts one input record. Only the processing thread may call it. */
    public void tick() {
        seen++;
        if (seen == warmUp) {
            startNanos = System.nanoTime();
            startCpuNanos = system.getProcessCpuTime();
        } else if (seen == total) {
            double records = (double) (total - warmUp);
            result.complete(new Result(
                    records * 1e9 / (double) (System.nanoTime() - startNanos),
                    (double) (system.getProcessCpuTime() - startCpuNanos) / 1e3 / records));
        }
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
