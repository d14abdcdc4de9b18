package io.hamilton.merge.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.UUID;

/** 128 bits of SHA-256: short enough to be a key, and long enough that two inputs never share them. */
public final class Digest {
    private static final int BYTES = 16;

    private Digest() {}

    public static String of(List<String> parts) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes(parts));
    }

    public static String of(byte[] bytes, int length) {
        MessageDigest digest = sha256();
        digest.update(bytes, 0, length);
        return Base64.getUrlEncoder().withoutPadding().encodeToString(Arrays.copyOf(digest.digest(), BYTES));
    }

    /** A UUID of version 8, the one for schemes of one's own. */
    public static String uuid(List<String> parts) {
        ByteBuffer bits = ByteBuffer.wrap(bytes(parts));
        return new UUID((bits.getLong() & ~0xF000L) | 0x8000L, (bits.getLong() >>> 2) | Long.MIN_VALUE).toString();
    }

    private static byte[] bytes(List<String> parts) {
        StringBuilder joined = new StringBuilder();
        parts.forEach(part -> joined.append(part.length()).append(':').append(part));
        return Arrays.copyOf(sha256().digest(joined.toString().getBytes(UTF_8)), BYTES);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }
}
