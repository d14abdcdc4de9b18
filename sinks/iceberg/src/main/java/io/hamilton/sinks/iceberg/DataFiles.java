package io.hamilton.sinks.iceberg;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.FileFormat;
import org.apache.iceberg.PartitionKey;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.TableProperties;
import org.apache.iceberg.data.GenericFileWriterFactory;
import org.apache.iceberg.data.InternalRecordWrapper;
import org.apache.iceberg.data.Record;
import org.apache.iceberg.io.OutputFileFactory;
import org.apache.iceberg.io.RollingDataWriter;
import org.apache.iceberg.util.PropertyUtil;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Parquet files of one attempt to append. Closing deletes them, unless a commit may have taken them. */
final class DataFiles implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(DataFiles.class);

    private final Table table;
    private final List<DataFile> files = new ArrayList<>();
    private boolean kept;

    DataFiles(Table table) {
        this.table = table;
    }

    /** Writes one partition after another, so that only one file's buffers are in memory. */
    List<DataFile> write(Schema schema, List<Record> rows) throws IOException {
        GenericFileWriterFactory writers = new GenericFileWriterFactory.Builder(table)
                .dataSchema(schema)
                .dataFileFormat(FileFormat.PARQUET)
                .build();
        OutputFileFactory names = OutputFileFactory.builderFor(table, 0, 0)
                .format(FileFormat.PARQUET)
                .build();
        long targetSize = PropertyUtil.propertyAsLong(
                table.properties(),
                TableProperties.WRITE_TARGET_FILE_SIZE_BYTES,
                TableProperties.WRITE_TARGET_FILE_SIZE_BYTES_DEFAULT);
        for (Map.Entry<PartitionKey, List<Record>> partition :
                byPartition(schema, rows).entrySet()) {
            RollingDataWriter<Record> writer =
                    new RollingDataWriter<>(writers, names, table.io(), targetSize, table.spec(), partition.getKey());
            try (writer) {
                partition.getValue().forEach(writer::write);
            }
            files.addAll(writer.result().dataFiles());
        }
        return files;
    }

    void keep(boolean keep) {
        kept = keep;
    }

    @Override
    public void close() {
        for (DataFile file : kept ? List.<DataFile>of() : files) {
            try {
                table.io().deleteFile(file.location());
            } catch (RuntimeException e) {
                LOG.warn("Cannot delete {}, which is no part of the table", file.location(), e);
            }
        }
    }

    private Map<PartitionKey, List<Record>> byPartition(Schema schema, List<Record> rows) {
        PartitionKey key = new PartitionKey(table.spec(), schema);
        InternalRecordWrapper stored = new InternalRecordWrapper(schema.asStruct());
        Map<PartitionKey, List<Record>> partitions = new LinkedHashMap<>();
        for (Record row : rows) {
            key.partition(stored.wrap(row));
            partitions.computeIfAbsent(key.copy(), unused -> new ArrayList<>()).add(row);
        }
        return partitions;
    }
}
