package io.hamilton.streams.internal.worker;

import io.hamilton.streams.internal.kafka.Cluster;
import io.hamilton.streams.internal.plan.Layout;
import io.hamilton.streams.internal.store.Storage;
import java.time.InstantSource;

/** Where a pipeline runs: a real cluster, folder and clock, or simulated ones. */
public record Site(Layout layout, Cluster cluster, Storage storage, InstantSource clock) {}
