package io.hamilton.sinks.pubsub;

/** A record cannot become a Pub/Sub message. */
final class InvalidMessageException extends RuntimeException {
    InvalidMessageException(String reason) {
        super(reason);
    }

    InvalidMessageException(String reason, Exception cause) {
        super(reason, cause);
    }
}
