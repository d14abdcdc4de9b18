package io.hamilton.streams.internal.time;

import java.util.List;

/** The time where several streams of one task meet. */
public final class MergedClock implements EventClock {
    private final EventClock[] paths;

    public MergedClock(List<EventClock> paths) {
        this.paths = paths.toArray(EventClock[]::new);
    }

    @Override
    public long watermark() {
        return EventClock.watermarkOf(paths);
    }

    @Override
    public Flow flow() {
        Flow flow = Flow.ENDED;
        for (EventClock path : paths) {
            flow = flow.least(path.flow());
        }
        return flow;
    }

    @Override
    public boolean isInterleaved() {
        return true;
    }
}
