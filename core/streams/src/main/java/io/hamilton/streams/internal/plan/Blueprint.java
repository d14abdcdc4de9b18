package io.hamilton.streams.internal.plan;

/** An application before it runs: what the test kit needs to run it on a cluster of its own. */
public record Blueprint(Settings settings, Pipeline pipeline) {}
