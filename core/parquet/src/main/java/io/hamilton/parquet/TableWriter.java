package io.hamilton.parquet;

import static java.util.Objects.requireNonNull;

import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ColumnChunkPageWriteStore;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;

/** Writes rows as a Parquet file of one row group. It works below {@code ParquetWriter}, which would start Hadoop. */
final class TableWriter {
    private TableWriter() {}

    static void write(List<Row> given, Compression compression, OutputStream out) throws IOException {
        List<Row> rows = given.stream()
                .map(row -> (Row) requireNonNull(Shape.plain(row)))
                .toList();
        Shape shape = new Shape();
        rows.forEach(shape::include);
        MessageType schema = new MessageType("schema", shape.fieldTypes());
        if (schema.getFieldCount() == 0) {
            throw new IOException("Cannot write Parquet: the rows have no columns; give it at least one");
        }
        ParquetProperties settings = ParquetProperties.builder().build();
        try (ParquetFileWriter file = new ParquetFileWriter(
                        new StreamFile(out), schema, ParquetFileWriter.Mode.CREATE, 0, 0, null, settings);
                ColumnChunkPageWriteStore pages = new ColumnChunkPageWriteStore(
                        new Codecs().getCompressor(Codecs.nameOf(compression)),
                        schema,
                        settings.getAllocator(),
                        settings.getColumnIndexTruncateLength());
                ColumnWriteStore columns = settings.newColumnWriteStore(schema, pages)) {
            RecordConsumer records = new ColumnIOFactory().getColumnIO(schema).getRecordWriter(columns);
            for (Row row : rows) {
                records.startMessage();
                shape.writeFields(row, records);
                records.endMessage();
            }
            records.flush();
            file.start();
            file.startBlock(rows.size());
            columns.flush();
            pages.flushToFileWriter(file);
            file.endBlock();
            file.end(Map.of());
        }
    }

    /** The caller's stream, which closing leaves open. */
    private static final class StreamFile extends PositionOutputStream implements OutputFile {
        private final OutputStream out;
        private long position;

        StreamFile(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(int value) throws IOException {
            out.write(value);
            position++;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
            position += length;
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public PositionOutputStream create(long blockSizeHint) {
            return this;
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSizeHint) {
            return this;
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }
    }
}
