package io.hamilton.examples.bench;

import io.hamilton.streams.config.Guarantee;
import java.util.List;

/**
 * What all engines of a comparison are given alike.
 *
 * @param run how many records each source of a merge sends in its turn
 * @param cacheBytes the heap that an engine may spend on caching state
 * @param instances how many applications share the work, in one JVM so that one meter can count for all
 */
public record Setup(
        long records,
        int keys,
        int run,
        Guarantee guarantee,
        long cacheBytes,
        int threads,
        int instances,
        List<String> jvmOptions) {}
