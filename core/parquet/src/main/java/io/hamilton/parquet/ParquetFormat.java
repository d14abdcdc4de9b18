package io.hamilton.parquet;

import io.hamilton.formats.Input;
import io.hamilton.formats.ValueReader;
import io.hamilton.formats.WritableFormat;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.util.List;

/**
 * Apache Parquet, read and written as {@link Row}s. Reading holds one row group in memory. Each written file gets the
 * schema that fits its rows: a field that some lack is null there, and one whose values share no type is a JSON column.
 */
public final class ParquetFormat implements WritableFormat {
    private final Compression compression;
    private final String extension;

    private ParquetFormat(Compression compression, String extension) {
        this.compression = compression;
        this.extension = extension;
    }

    /** The format that writes with Snappy. It reads files of any {@link Compression}. */
    public static ParquetFormat of() {
        return new ParquetFormat(Compression.SNAPPY, ".parquet");
    }

    public ParquetFormat withCompression(Compression codec) {
        return new ParquetFormat(codec, extension);
    }

    /** Replaces the extension {@code .parquet}. */
    public ParquetFormat withExtension(String ending) {
        return new ParquetFormat(compression, ending);
    }

    @Override
    public ValueReader read(Input input) throws IOException {
        SeekableByteChannel channel = input.openChannel();
        try {
            return new ParquetRows(input.name(), channel);
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw ParquetRows.unreadable(input.name(), e);
        }
    }

    /** {@inheritDoc} The rows must have at least one column between them. */
    @Override
    public void write(List<Row> rows, OutputStream out) throws IOException {
        TableWriter.write(rows, compression, out);
    }

    @Override
    public String extension() {
        return extension;
    }

    @Override
    public boolean isColumnar() {
        return true;
    }
}
