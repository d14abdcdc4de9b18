package io.hamilton.sources.http;

/**
 * Something that went wrong with one endpoint. The others go on, and so does this one at its next poll.
 *
 * @param endpoint its address, without anything that may be secret
 */
public record FeedProblem(Kind kind, String endpoint, String message) {

    /** What became of the snapshot. */
    public enum Kind {
        /** It could not be fetched or parsed, and changed nothing. */
        FAILED,
        /** It would have removed too much, and changed nothing. */
        HELD_BACK,
        /** One record is invalid, and keeps its last valid version. */
        INVALID_RECORD
    }

    @Override
    public String toString() {
        return switch (kind) {
            case FAILED -> "Cannot read " + endpoint + ": " + message;
            case HELD_BACK -> "Holding back " + endpoint + ": " + message;
            case INVALID_RECORD -> "Invalid record in " + endpoint + ": " + message;
        };
    }
}
