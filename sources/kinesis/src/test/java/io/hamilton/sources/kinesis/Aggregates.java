package io.hamilton.sources.kinesis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.stream.Stream;

/** Writes the Kinesis Producer Library's format byte by byte, for fields shorter than 128 bytes. */
final class Aggregates {

    private Aggregates() {}

    static byte[] key(String key) {
        return field(0x0A, key.getBytes(UTF_8));
    }

    static byte[] record(int keyIndex, String data) {
        byte[] tag = field(0x22, key("ignored"));
        return field(0x1A, join(new byte[] {0x08, (byte) keyIndex}, field(0x1A, data.getBytes(UTF_8)), tag));
    }

    static byte[] of(byte[]... fields) throws Exception {
        byte[] body = join(fields);
        return join(
                HexFormat.of().parseHex("f3899ac2"),
                body,
                MessageDigest.getInstance("MD5").digest(body));
    }

    private static byte[] field(int tag, byte[] content) {
        return join(new byte[] {(byte) tag, (byte) content.length}, content);
    }

    private static byte[] join(byte[]... parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        Stream.of(parts).forEach(all::writeBytes);
        return all.toByteArray();
    }
}
