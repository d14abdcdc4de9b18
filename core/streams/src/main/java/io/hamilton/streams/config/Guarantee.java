package io.hamilton.streams.config;

/** What a crash may do to results. */
public enum Guarantee {
    /** Output topics, state and input offsets commit in one Kafka transaction. Nothing is lost or repeated. */
    EXACTLY_ONCE,
    /** For brokers without transactions. A crash may repeat output and updates of state, but loses none. */
    AT_LEAST_ONCE
}
