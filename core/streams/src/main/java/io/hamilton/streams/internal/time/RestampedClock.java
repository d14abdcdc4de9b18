package io.hamilton.streams.internal.time;

/**
 * The time after a step that gives records new timestamps.
 *
 * <p>Behind a single partition that is the latest new timestamp. Where partitions interleave, one may be far ahead, so a
 * new timestamp counts only once the old timeline has passed the record that got it.
 */
public final class RestampedClock implements EventClock {
    private final EventClock upstream;
    private long latestOld = NO_TIME;
    private long latestNew = NO_TIME;
    private long awaitedOld = NO_TIME;
    private long awaitedNew = NO_TIME;
    private long watermark = NO_TIME;

    public RestampedClock(EventClock upstream) {
        this.upstream = upstream;
    }

    public void observe(long oldTimestamp, long newTimestamp) {
        latestOld = Math.max(latestOld, oldTimestamp);
        latestNew = Math.max(latestNew, newTimestamp);
    }

    @Override
    public long watermark() {
        if (!upstream.isInterleaved() || upstream.flow() != Flow.ACTIVE || upstream.watermark() > latestOld) {
            watermark = latestNew;
        } else if (upstream.watermark() > awaitedOld) {
            watermark = Math.max(watermark, awaitedNew);
            awaitedOld = latestOld;
            awaitedNew = latestNew;
        }
        return watermark;
    }

    @Override
    public Flow flow() {
        return upstream.flow();
    }

    @Override
    public boolean isInterleaved() {
        return upstream.isInterleaved();
    }
}
