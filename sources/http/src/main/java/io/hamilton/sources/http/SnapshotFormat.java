package io.hamilton.sources.http;

import io.hamilton.merge.model.SourceRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** Reads the pages of a snapshot. {@link #DOCUMENT} reads the source specification; tables have formats of their own. */
public interface SnapshotFormat {
    SnapshotFormat DOCUMENT = new DocumentFormat();

    /** A page that is known to be whole. */
    interface Page {
        /** The address of the next page, which may be relative. */
        Optional<String> next();

        void read(Listener listener) throws IOException;
    }

    /** Takes what a page lists. {@code where} is a JSON pointer or a line. */
    interface Listener {
        void record(SourceRecord record, String where);

        /** An invalid record keeps its last valid version. {@code key} is its {@link SourceRecord#key}. */
        void invalid(String key, String problem);

        /** Something that may have been any record could not be read, so this snapshot removes nothing. */
        void unreadable(String problem);
    }

    /**
     * Checks a page, which has been saved to a file.
     *
     * @param name what to call it in messages
     * @throws IOException with the reason, if the page is cut off or makes no sense as a whole
     */
    Page open(Path file, String name) throws IOException;

    /** Says all that the format does. If it changes, a source reads the endpoint again even if that has not changed. */
    @Override
    String toString();
}
