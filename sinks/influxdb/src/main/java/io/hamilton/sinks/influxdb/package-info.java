/** Writing points to InfluxDB 1 and InfluxDB 3. */
@NullMarked
package io.hamilton.sinks.influxdb;

import org.jspecify.annotations.NullMarked;
