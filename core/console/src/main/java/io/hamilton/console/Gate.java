package io.hamilton.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides which requests are answered. */
final class Gate {
    private static final Pattern LOOPBACK_HOST =
            Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)])(:\\d{1,5})?");

    private final boolean onLoopback;
    private final byte @Nullable [] authorization;

    Gate(boolean onLoopback, @Nullable String token) {
        this.onLoopback = onLoopback;
        this.authorization = token == null ? null : ("Bearer " + token).getBytes(UTF_8);
    }

    /** A web page elsewhere can have its own name resolve to loopback, but it cannot hide that name. */
    boolean acceptsHost(@Nullable String host) {
        return !onLoopback || (host != null && LOOPBACK_HOST.matcher(host).matches());
    }

    boolean mayReadData(@Nullable String header) {
        return authorization == null
                ? onLoopback
                : header != null && MessageDigest.isEqual(header.getBytes(UTF_8), authorization);
    }
}
