package io.hamilton.streams.data;

import java.util.HexFormat;

/**
 * Finds the end of a JSON value and checks it on the way, without decoding it.
 *
 * <p>It accepts only what it is sure of. For anything else, wrong or merely unusual, it returns {@link #UNSURE}, and the
 * caller leaves the text to Jackson, which has the last word and the good error messages.
 */
final class JsonSyntax {
    static final int UNSURE = -1;

    private static final int DEEPEST = 32;
    private static final int LONGEST_NUMBER = 100;
    private static final int LONGEST_EXPONENT = 3;

    private JsonSyntax() {}

    static int skipSpace(byte[] json, int from) {
        int at = from;
        while (at < json.length
                && json[at] <= ' '
                && (json[at] == ' ' || json[at] == '\n' || json[at] == '\r' || json[at] == '\t')) {
            at++;
        }
        return at;
    }

    static int byteAt(byte[] json, int at) {
        return at < json.length ? json[at] : 0;
    }

    /** Returns the position after the value that starts at the given one. */
    static int skipValue(byte[] json, int at, int depth) {
        return switch (byteAt(json, at)) {
            case '"' -> skipString(json, at);
            case '{' -> skipItems(json, at, '}', depth);
            case '[' -> skipItems(json, at, ']', depth);
            case 't' -> skipWord(json, at, "true");
            case 'f' -> skipWord(json, at, "false");
            case 'n' -> skipWord(json, at, "null");
            default -> skipNumber(json, at);
        };
    }

    /** Returns the position of the value, given that of its name. */
    static int skipName(byte[] json, int at) {
        int end = byteAt(json, at) == '"' ? skipString(json, at) : UNSURE;
        if (end == UNSURE) {
            return UNSURE;
        }
        int colon = skipSpace(json, end);
        return byteAt(json, colon) == ':' ? skipSpace(json, colon + 1) : UNSURE;
    }

    private static int skipItems(byte[] json, int open, char close, int depth) {
        int at = skipSpace(json, open + 1);
        if (byteAt(json, at) == close) {
            return at + 1;
        }
        while (depth < DEEPEST) {
            int start = close == '}' ? skipName(json, at) : at;
            int end = start == UNSURE ? UNSURE : skipValue(json, start, depth + 1);
            if (end == UNSURE) {
                return UNSURE;
            }
            at = skipSpace(json, end);
            if (byteAt(json, at) != ',') {
                return byteAt(json, at) == close ? at + 1 : UNSURE;
            }
            at = skipSpace(json, at + 1);
        }
        return UNSURE;
    }

    private static int skipString(byte[] json, int quote) {
        int at = quote + 1;
        while (at < json.length) {
            byte next = json[at];
            if (next == '"') {
                return at + 1;
            } else if (next >= ' ' && next != '\\') {
                at++;
            } else {
                at = next == '\\' ? skipEscape(json, at) : skipMultiByte(json, at);
                if (at == UNSURE) {
                    break;
                }
            }
        }
        return UNSURE;
    }

    private static int skipEscape(byte[] json, int backslash) {
        int kind = byteAt(json, backslash + 1);
        if (kind != 'u') {
            return "\"\\/bfnrt".indexOf(kind) >= 0 ? backslash + 2 : UNSURE;
        }
        for (int at = backslash + 2; at < backslash + 6; at++) {
            if (!HexFormat.isHexDigit(byteAt(json, at))) {
                return UNSURE;
            }
        }
        boolean surrogate = (json[backslash + 2] | ' ') == 'd' && json[backslash + 3] >= '8';
        return surrogate ? UNSURE : backslash + 6;
    }

    /** Follows the table of well-formed UTF-8 in the Unicode standard. */
    private static int skipMultiByte(byte[] json, int at) {
        int lead = json[at] & 0xFF;
        int second = byteAt(json, at + 1) & 0xFF;
        int lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
        int highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
        if (lead < 0xC2 || lead > 0xF4 || second < lowest || second > highest) {
            return UNSURE;
        }
        int end = at + (lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4);
        for (int rest = at + 2; rest < end; rest++) {
            if ((byteAt(json, rest) & 0xC0) != 0x80) {
                return UNSURE;
            }
        }
        return end;
    }

    private static int skipNumber(byte[] json, int start) {
        int digits = byteAt(json, start) == '-' ? start + 1 : start;
        int at = skipDigits(json, digits);
        if (at == digits || (json[digits] == '0' && at > digits + 1)) {
            return UNSURE;
        }
        if (byteAt(json, at) == '.') {
            digits = at + 1;
            at = skipDigits(json, digits);
        }
        if (at > digits && (byteAt(json, at) | ' ') == 'e') {
            int sign = byteAt(json, at + 1);
            digits = (sign == '+' || sign == '-') ? at + 2 : at + 1;
            at = Math.min(skipDigits(json, digits), digits + LONGEST_EXPONENT);
        }
        return (at > digits && at - start <= LONGEST_NUMBER) ? at : UNSURE;
    }

    private static int skipDigits(byte[] json, int from) {
        int at = from;
        while (at < json.length && json[at] >= '0' && json[at] <= '9') {
            at++;
        }
        return at;
    }

    private static int skipWord(byte[] json, int at, String word) {
        for (int i = 1; i < word.length(); i++) {
            if (byteAt(json, at + i) != word.charAt(i)) {
                return UNSURE;
            }
        }
        return at + word.length();
    }
}
