package io.hamilton.streams.data;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes a row of plain values as Jackson would, except that a value which nobody has read is copied as it came. */
final class RowWriter {
    private static final int LONGEST_LONG = 20;

    private byte[] out = new byte[128];
    private int size;

    private RowWriter() {}

    static byte[] write(Row row) {
        ScannedObject source = row.source();
        if (source != null && row.isUntouched()) {
            return source.json;
        }
        RowWriter writer = new RowWriter();
        writer.put('{');
        for (int position = 0; position < row.size(); position++) {
            if (position > 0) {
                writer.put(',');
            }
            writer.putText(row.nameAt(position));
            writer.put(':');
            int field = row.unreadFieldAt(position);
            if (source != null && field >= 0) {
                writer.put(source.json, source.start(field), source.end(field));
            } else if (!writer.putScalar(row.valueAt(position))) {
                return Json.toBytes(row);
            }
        }
        writer.put('}');
        return Arrays.copyOf(writer.out, writer.size);
    }

    private boolean putScalar(@Nullable Object value) {
        if (value instanceof String text) {
            putText(text);
        } else if (value instanceof Long whole) {
            reserve(LONGEST_LONG);
            size = NumberOutput.outputLong(whole, out, size);
        } else if (value instanceof Double real && Double.isFinite(real)) {
            putAscii(NumberOutput.toString(real.doubleValue(), true));
        } else if (value == null || value instanceof Boolean) {
            putAscii(String.valueOf(value));
        } else {
            return false;
        }
        return true;
    }

    private void putText(String text) {
        reserve(text.length() + 2);
        int at = size;
        out[at++] = '"';
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next < ' ' || next > '~' || next == '"' || next == '\\') {
                byte[] escaped = Json.toBytes(text);
                put(escaped, 0, escaped.length);
                return;
            }
            out[at++] = (byte) next;
        }
        out[at++] = '"';
        size = at;
    }

    private void putAscii(String text) {
        reserve(text.length());
        for (int i = 0; i < text.length(); i++) {
            out[size++] = (byte) text.charAt(i);
        }
    }

    private void put(byte[] bytes, int start, int end) {
        reserve(end - start);
        System.arraycopy(bytes, start, out, size, end - start);
        size += end - start;
    }

    private void put(char mark) {
        reserve(1);
        out[size++] = (byte) mark;
    }

    private void reserve(int bytes) {
        if (size + bytes > out.length) {
            out = Arrays.copyOf(out, 2 * (size + bytes));
        }
    }
}
