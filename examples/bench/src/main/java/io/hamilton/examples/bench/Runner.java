package io.hamilton.examples.bench;

/** The jobs as written for one engine. */
public interface Runner {

    /** Runs the trial on one processing thread, ticks the meter for each input record, and returns when all is committed. */
    void run(Trial trial, Meter meter) throws Exception;
}
