package io.hamilton.sources.http;

import io.hamilton.merge.model.Problem;
import io.hamilton.merge.model.SourceDocument;
import io.hamilton.merge.model.SourceRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The JSON documents of the source specification. */
final class DocumentFormat implements SnapshotFormat {

    @Override
    public Page open(Path file, String name) throws IOException {
        SourceDocument document = SourceDocument.open(file);
        if (!document.problems().isEmpty()) {
            throw new IOException(describe(document.problems()));
        }
        return new Page() {

            @Override
            public Optional<String> next() {
                return document.next();
            }

            @Override
            public void read(Listener listener) throws IOException {
                document.readRecords(new SourceDocument.Listener() {
                    @Override
                    public void record(SourceRecord record, String pointer) {
                        listener.record(record, pointer);
                    }

                    @Override
                    public void invalid(@Nullable String id, List<Problem> problems) {
                        if (id == null) {
                            listener.unreadable(describe(problems));
                        } else {
                            listener.invalid(
                                    SourceRecord.removal(document.source(), document.type(), id)
                                            .key(),
                                    describe(problems));
                        }
                    }
                });
            }
        };
    }

    private static String describe(List<Problem> problems) {
        return problems.stream().map(Problem::toString).collect(Collectors.joining("; "));
    }

    @Override
    public String toString() {
        return "document";
    }
}
