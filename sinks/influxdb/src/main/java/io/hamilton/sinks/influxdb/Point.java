package io.hamilton.sinks.influxdb;

import java.util.Map;
import java.util.SortedMap;

/**
 * What one record becomes. No tag or field is null.
 *
 * @param time in the unit of the sink's precision
 */
record Point(String measurement, SortedMap<String, String> tags, Map<String, Object> fields, long time) {}
