package io.hamilton.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Json;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads made-up files from memory. Results are JSON with single quotes, to be easy on the eye. */
final class Reading {
    private Reading() {}

    static Input input(byte[] bytes) {
        return Input.of(
                "f", bytes.length, (start, length) -> Arrays.copyOfRange(bytes, (int) start, (int) start + length));
    }

    /** A file that starts as given, and goes on for ever with one character. */
    static Input endless(String start, char filler) {
        InputStream rest = new InputStream() {
            @Override
            public int read() {
                return filler;
            }

            @Override
            public int read(byte[] target, int offset, int length) {
                Arrays.fill(target, offset, offset + length, (byte) filler);
                return length;
            }
        };
        return input(new SequenceInputStream(new ByteArrayInputStream(start.getBytes(UTF_8)), rest));
    }

    static Input input(InputStream once) {
        return new Input() {
            @Override
            public String name() {
                return "f";
            }

            @Override
            public InputStream open() {
                return once;
            }
        };
    }

    static List<Object> values(Format format, Input input) throws IOException {
        List<Object> values = new ArrayList<>();
        try (ValueReader reader = format.read(input)) {
            while (reader.next()) {
                values.add(reader.value());
            }
        }
        return values;
    }

    static String read(Format format, byte[] bytes) throws IOException {
        return Json.toText(values(format, input(bytes))).replace('"', '\'');
    }

    static String read(Format format, String text) throws IOException {
        return read(format, text.getBytes(UTF_8));
    }

    /** How complete each value is, malformed ones included. */
    static List<Completeness> completeness(Format format, String text) throws IOException {
        List<Completeness> all = new ArrayList<>();
        try (ValueReader reader = format.read(input(text.getBytes(UTF_8)))) {
            while (true) {
                try {
                    if (!reader.next()) {
                        return all;
                    }
                    all.add(reader.completeness());
                } catch (MalformedValueException e) {
                    all.add(reader.completeness());
                }
            }
        }
    }
}
