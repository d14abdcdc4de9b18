package io.hamilton.sinks.iceberg;

import io.hamilton.streams.data.MessageHeaders;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.sink.SinkPartition;
import io.hamilton.streams.sink.SinkRecord;
import java.io.Closeable;
import java.util.List;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.catalog.Catalog;
import org.apache.iceberg.catalog.TableIdentifier;

/** Appends a row with each codec. Arguments: warehouse, key, secret, Glue's endpoint and S3's. */
final class WriteWithEachCodec {
    static final List<String> CODECS = List.of("zstd", "snappy", "gzip", "uncompressed");

    private WriteWithEachCodec() {}

    public static void main(String[] arguments) throws Exception {
        AwsGlue aws = AwsGlue.warehouse(arguments[0])
                .withRegion("eu-west-1")
                .withCredentials(arguments[1], arguments[2])
                .withEndpoints(arguments[3], arguments[4]);
        IcebergSink sink =
                IcebergSink.builder().catalog(aws).table("metrics.readings").build();
        SinkPartition origin = new SinkPartition("input", 0, "topic-id");
        Catalog catalog = aws.connect();
        try (Closeable connected = (Closeable) catalog;
                AutoCloseable opened = sink::close) {
            sink.open();
            for (int n = 0; n < CODECS.size(); n++) {
                catalog.loadTable(TableIdentifier.of("metrics", "readings"))
                        .updateProperties()
                        .set(TableProperties.PARQUET_COMPRESSION, CODECS.get(n))
                        .commit();
                sink.add(new SinkRecord<>("k", Row.of("n", n), 0, MessageHeaders.empty(), origin, n));
                sink.flush(origin, (record, cause) -> {
                    throw new IllegalStateException(cause);
                });
            }
        }
    }
}
