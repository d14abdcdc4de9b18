package io.hamilton.sinks.influxdb;

/** The two servers, whose parsers differ. */
enum Version {
    ONE,
    THREE
}
