package io.hamilton.streams.internal.time;

/** The time of a partition of an ordinary topic: the latest timestamp read from it. */
public final class PartitionClock implements EventClock {
    private long latest = NO_TIME;
    private Flow flow = Flow.ACTIVE;

    public void observe(long timestamp) {
        latest = Math.max(latest, timestamp);
    }

    public void reset() {
        latest = NO_TIME;
        flow = Flow.ACTIVE;
    }

    public void setFlow(Flow flow) {
        this.flow = flow;
    }

    @Override
    public long watermark() {
        return latest;
    }

    @Override
    public Flow flow() {
        return flow;
    }

    @Override
    public boolean isInterleaved() {
        return false;
    }
}
