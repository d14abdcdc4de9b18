package io.hamilton.streams.internal.window;

import static java.util.Objects.requireNonNullElse;

import io.hamilton.streams.internal.step.OwnContext;
import io.hamilton.streams.internal.time.Times;
import io.hamilton.streams.process.ProcessorContext;
import io.hamilton.streams.process.TimeDomain;
import io.hamilton.streams.process.Timer;
import io.hamilton.streams.state.KeyRange;
import io.hamilton.streams.state.Store;
import io.hamilton.streams.state.StoreKey;
import io.hamilton.streams.window.Window;
import java.util.List;

/**
 * Windows that event time closes: the partition's, through timers, or each key's own, through a store of alarms. Every
 * time here is the settled one, which is event time less the grace, so that nothing stored depends on the grace.
 */
abstract class TimeWindows extends Windows {
    private static final long END_OF_INPUT = Long.MAX_VALUE;

    final boolean byKey;

    private final long grace;
    private final Store<Long> keyTimes;

    /** By key, due time, and what the alarm is about. */
    private final Store<Boolean> keyAlarms;

    TimeWindows(ProcessorContext<Object, Outcome> context, WindowPlan plan) {
        super(context, plan);
        this.grace = plan.window().grace().toMillis();
        this.byKey = plan.window().closing() == Window.Closing.BY_KEY;
        this.keyTimes = context.store("keyTimes", Long.class);
        this.keyAlarms = context.store("keyAlarms", Boolean.class);
        OwnContext.of(context).holdTimeBack(grace);
        plan.window().quiet().ifPresent(context::closeWhenQuiet);
    }

    /** Every window that ends at or before {@code settled} has closed. */
    abstract boolean add(Arrival arrival, long settled) throws Exception;

    /** {@code mark} and {@code position} are those that the alarm was set with. */
    abstract void onAlarm(StoreKey key, long mark, long position);

    /** The earliest start of a window that is open, or may yet be opened. */
    abstract long earliestStart(long settled);

    /** How far a key's alarms ring when its input has ended or is quiet. */
    long closingTime(StoreKey key) {
        return END_OF_INPUT - 1;
    }

    @Override
    final boolean add(Arrival arrival) throws Exception {
        long settled = byKey
                ? requireNonNullElse(keyTimes.get(arrival.key()), Long.MIN_VALUE)
                : context.now(TimeDomain.EVENT_TIME);
        boolean onTime = add(arrival, settled);
        if (byKey) {
            context.schedule(new Timer(TimeDomain.EVENT_TIME, END_OF_INPUT, arrival.key()));
            long reached = Times.minus(arrival.timestamp(), grace);
            ringKeyAlarms(arrival.key(), reached);
            raiseKeyTime(arrival.key(), reached);
        }
        return onTime;
    }

    /** Asks for {@link #onAlarm} once {@code settled} has reached the given time. */
    final void setAlarm(StoreKey key, long time, long mark, long position) {
        if (byKey) {
            keyAlarms.put(key.plus(time, mark, position), true);
        } else {
            context.schedule(new Timer(TimeDomain.EVENT_TIME, time, key.plus(mark, position)));
        }
    }

    final void clearAlarm(StoreKey key, long time, long mark, long position) {
        if (byKey) {
            keyAlarms.delete(key.plus(time, mark, position));
        } else {
            context.cancel(new Timer(TimeDomain.EVENT_TIME, time, key.plus(mark, position)));
        }
    }

    @Override
    public final void onTimer(Timer timer) {
        StoreKey key = StoreKey.of((Object) timer.id().bytes(0));
        if (byKey) {
            ringKeyAlarms(key, closingTime(key));
        } else {
            onAlarm(key, timer.id().number(1), timer.id().number(2));
        }
    }

    @Override
    public final long outputTime(long eventTime) {
        return earliestStart(eventTime);
    }

    private void ringKeyAlarms(StoreKey key, long upTo) {
        KeyRange due = between(key, Long.MIN_VALUE, upTo + 1);
        for (List<Store.Entry<Boolean>> next = keyAlarms.scan(due, 1); !next.isEmpty(); next = keyAlarms.scan(due, 1)) {
            StoreKey alarm = next.get(0).key();
            keyAlarms.delete(alarm);
            raiseKeyTime(key, alarm.number(1));
            onAlarm(key, alarm.number(2), alarm.number(3));
            due = due.after(alarm);
        }
    }

    private void raiseKeyTime(StoreKey key, long time) {
        if (time > requireNonNullElse(keyTimes.get(key), Long.MIN_VALUE)) {
            keyTimes.put(key, time);
        }
    }
}
