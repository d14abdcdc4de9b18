package io.hamilton.merge.internal.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.merge.model.Reference;
import io.hamilton.merge.model.Relationship;
import io.hamilton.merge.model.SourceRecord;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.error.HamiltonException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link Packer} wrote, in the same order. */
public final class Unpacker {
    private final byte[] bytes;
    private int at;

    Unpacker(byte[] bytes) {
        this.bytes = bytes;
        if (number() != Packer.VERSION) {
            throw new HamiltonException("Cannot read what a newer release of the merge wrote");
        }
    }

    public long number() {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[at++];
            number |= (long) (next & 0x7F) << shift;
            if (next >= 0) {
                return number;
            }
        }
    }

    public int count() {
        return Math.toIntExact(number());
    }

    public boolean flag() {
        return number() != 0;
    }

    public String text() {
        int length = count();
        at += length;
        return new String(bytes, at - length, length, UTF_8);
    }

    public @Nullable String optionalText() {
        return flag() ? text() : null;
    }

    public byte[] block() {
        int length = count();
        at += length;
        return Arrays.copyOfRange(bytes, at - length, at);
    }

    public Row row() {
        byte[] json = block();
        return json.length == "{}".length()
                ? new Row()
                : Packer.ROWS.deserializer().deserialize("", json);
    }

    public <T> List<T> list(Function<Unpacker, T> read) {
        int count = count();
        List<T> items = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            items.add(read.apply(this));
        }
        return items;
    }

    public List<String> texts() {
        return list(Unpacker::text);
    }

    public <V> Map<String, V> map(Function<Unpacker, V> read) {
        int count = count();
        if (count == 0) {
            return Map.of();
        }
        Map<String, V> map = new LinkedHashMap<>();
        for (int i = 0; i < count; i++) {
            map.put(text(), read.apply(this));
        }
        return map;
    }

    public SourceRecord record() {
        String source = text();
        String type = text();
        String id = text();
        boolean removed = flag();
        return new SourceRecord(source, type, id, row(), relationships(), removed);
    }

    public Map<String, Relationship> relationships() {
        return map(in -> new Relationship(in.list(same -> new Reference(same.text(), same.row())), in.flag()));
    }
}
