package io.hamilton.parquet;

import static java.util.Objects.requireNonNull;

import io.hamilton.formats.FormatException;
import io.hamilton.formats.UnavailableException;
import io.hamilton.formats.ValueReader;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Reads the rows of one Parquet file, a row group at a time. */
final class ParquetRows implements ValueReader {
    private final String name;
    private final ParquetFileReader file;
    private @Nullable RecordReader<Group> rowGroup;
    private long leftInGroup;
    private long count;
    private @Nullable Row row;

    ParquetRows(String name, SeekableByteChannel channel) throws IOException {
        this.name = name;
        file = ParquetFileReader.open(
                new ChannelFile(name, channel),
                ParquetReadOptions.builder(new PlainParquetConfiguration())
                        .withCodecFactory(new Codecs())
                        .usePageChecksumVerification(true)
                        .build());
    }

    /** Parquet reports most damage through unchecked exceptions. */
    static IOException unreadable(String name, Exception failure) {
        Throwable root = failure;
        while (!(root instanceof UnavailableException) && root.getCause() != null) {
            root = root.getCause();
        }
        if (root instanceof UnavailableException outage) {
            return outage;
        }
        IOException unreadable = new FormatException(
                name, "it is not Parquet that can be read, or is cut short or damaged (" + root.getMessage() + ")");
        unreadable.initCause(failure);
        return unreadable;
    }

    @Override
    public boolean next() throws IOException {
        try {
            while (leftInGroup == 0) {
                if (!nextRowGroup()) {
                    return false;
                }
            }
            row = Groups.rowOf(requireNonNull(rowGroup).read());
        } catch (IOException | RuntimeException e) {
            throw unreadable(name, e);
        }
        leftInGroup--;
        count++;
        return true;
    }

    private boolean nextRowGroup() throws IOException {
        rowGroup = null; // so that two are never in memory together
        PageReadStore pages = file.readNextRowGroup();
        if (pages == null) {
            return false;
        }
        MessageType schema = file.getFileMetaData().getSchema();
        rowGroup = new ColumnIOFactory(file.getFileMetaData().getCreatedBy())
                .getColumnIO(schema)
                .getRecordReader(pages, new GroupRecordConverter(schema));
        leftInGroup = pages.getRowCount();
        return true;
    }

    @Override
    public @Nullable Object value() {
        return row;
    }

    @Override
    public long line() {
        return count;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private record ChannelFile(String name, SeekableByteChannel channel) implements InputFile {
        @Override
        public long getLength() throws IOException {
            return channel.size();
        }

        @Override
        public SeekableInputStream newStream() {
            return new DelegatingSeekableInputStream(Channels.newInputStream(channel)) {
                @Override
                public long getPos() throws IOException {
                    return channel.position();
                }

                @Override
                public void seek(long position) throws IOException {
                    channel.position(position);
                }
            };
        }

        @Override
        public String toString() {
            return name;
        }
    }
}
