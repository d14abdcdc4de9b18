package io.hamilton.sinks.iceberg;

/** A record cannot become a row of the table. */
final class InvalidRowException extends RuntimeException {
    InvalidRowException(String reason) {
        super(reason);
    }
}
