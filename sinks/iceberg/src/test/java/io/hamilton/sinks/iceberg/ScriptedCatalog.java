package io.hamilton.sinks.iceberg;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.iceberg.TableMetadata;
import org.apache.iceberg.TableOperations;
import org.apache.iceberg.catalog.TableIdentifier;
import org.apache.iceberg.inmemory.InMemoryCatalog;
import org.apache.iceberg.io.FileIO;
import org.apache.iceberg.io.LocationProvider;

/** Iceberg's own catalog in memory, in which a test can step in at each commit. */
final class ScriptedCatalog extends InMemoryCatalog {
    private final Queue<Consumer<Runnable>> nextCommits = new ArrayDeque<>();

    ScriptedCatalog() {
        initialize("memory", Map.of("warehouse", "/" + UUID.randomUUID()));
    }

    /** Has the next commits go through the interceptor, whose argument does the real commit. */
    void intercept(int commits, Consumer<Runnable> interceptor) {
        nextCommits.clear();
        nextCommits.addAll(Collections.nCopies(commits, interceptor));
    }

    @Override
    protected TableOperations newTableOps(TableIdentifier id) {
        TableOperations real = super.newTableOps(id);
        return new TableOperations() {
            @Override
            public void commit(TableMetadata base, TableMetadata next) {
                Consumer<Runnable> interceptor = requireNonNullElse(nextCommits.poll(), Runnable::run);
                interceptor.accept(() -> real.commit(base, next));
            }

            @Override
            public TableMetadata current() {
                return real.current();
            }

            @Override
            public TableMetadata refresh() {
                return real.refresh();
            }

            @Override
            public FileIO io() {
                return real.io();
            }

            @Override
            public String metadataFileLocation(String name) {
                return real.metadataFileLocation(name);
            }

            @Override
            public LocationProvider locationProvider() {
                return real.locationProvider();
            }
        };
    }
}
