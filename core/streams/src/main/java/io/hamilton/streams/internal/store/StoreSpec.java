package io.hamilton.streams.internal.store;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A store of the pipeline.
 *
 * @param name also the name of its folder
 * @param changelog null if changelogs are turned off
 * @param tombstoneLife how long the changelog keeps a deletion
 */
public record StoreSpec(
        String name, int partitions, @Nullable String changelog, Duration tombstoneLife, boolean transactional) {}
