package io.hamilton.sources.file;

/** Gives sources their default names. */
final class SourceNames {
    private SourceNames() {}

    /** The last part of a path or URL, in the characters that a topic's name may have. */
    static String after(String location) {
        String last = location.replaceFirst("[/\\\\]+$", "").replaceFirst("(?s).*[/\\\\]", "");
        return last.matches("\\.*") ? "files" : last.replaceAll("[^A-Za-z0-9._-]", "_");
    }
}
