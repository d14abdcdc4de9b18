package io.hamilton.merge.internal.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.merge.internal.text.Digest;
import io.hamilton.merge.model.Relationship;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.jspecify.annotations.Nullable;

/**
 * Writes the merge's own messages and state compactly. A row goes in as its JSON, and comes back out unread, so the
 * stages that only pass attributes on never decode them. Numbers are varints; texts, rows and lists follow their length.
 */
public final class Packer {
    static final byte VERSION = 1;
    static final Serde<Row> ROWS = Json.serde(Row.class);

    private byte[] bytes = new byte[256];
    private int size;

    /**
     * A serde whose bytes start with the version of the format. State is cached in this form, too: as objects, the
     * millions of entries that are written once would keep the garbage collector busier than decoding keeps us.
     */
    public static <T> Serde<T> serde(BiConsumer<Packer, T> write, Function<Unpacker, T> read) {
        return Serdes.serdeFrom(
                (topic, value) -> {
                    Packer out = new Packer().number(VERSION);
                    write.accept(out, value);
                    return Arrays.copyOf(out.bytes, out.size);
                },
                (topic, packed) -> read.apply(new Unpacker(packed)));
    }

    public Packer number(long number) {
        reserve(10);
        long rest = number;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    public Packer flag(boolean flag) {
        return number(flag ? 1 : 0);
    }

    public Packer text(String text) {
        return block(text.getBytes(UTF_8));
    }

    public Packer optionalText(@Nullable String text) {
        return text == null ? flag(false) : flag(true).text(text);
    }

    public Packer row(Row row) {
        return block(ROWS.serializer().serialize("", row));
    }

    public <T> Packer list(Collection<T> items, BiConsumer<Packer, T> write) {
        number(items.size());
        for (T item : items) {
            write.accept(this, item);
        }
        return this;
    }

    public Packer texts(Collection<String> texts) {
        return list(texts, Packer::text);
    }

    public Packer record(SourceRecord record) {
        return text(record.source())
                .text(record.type())
                .text(record.id())
                .flag(record.removed())
                .row(record.attributes())
                .relationships(record.relationships());
    }

    public Packer relationships(Map<String, Relationship> relationships) {
        return list(
                relationships.entrySet(),
                (out, each) -> out.text(each.getKey())
                        .list(
                                each.getValue().references(),
                                (same, reference) -> same.text(reference.type()).row(reference.attributes()))
                        .flag(each.getValue().toMany()));
    }

    /** A digest of all that has been written. */
    public String digest() {
        return Digest.of(bytes, size);
    }

    public Packer block(byte[] block) {
        number(block.length);
        reserve(block.length);
        System.arraycopy(block, 0, bytes, size, block.length);
        size += block.length;
        return this;
    }

    private void reserve(int more) {
        if (size + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (size + more));
        }
    }
}
