package io.hamilton.formats;

import io.hamilton.streams.data.Json;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the numbers of one column, all with the same decimal mark. */
final class NumberCells {
    private static final int MAX_CHARS = 400;
    private static final Pattern WITH_POINT = spelling('.', ',');
    private static final Pattern WITH_COMMA = spelling(',', '.');
    private static final Pattern CODE = Pattern.compile("-?0\\d.*|\\+.*");
    private static final Pattern MISSING = Pattern.compile("|-|#?n/?a|nan|null|none", Pattern.CASE_INSENSITIVE);
    private static final Pattern LEDGER_NEGATIVE = Pattern.compile("\\(([\\d.,]+)\\)|([\\d.,]+)-");

    private final boolean commaSeparated;
    private @Nullable Character mark;

    NumberCells(@Nullable Character declared, char separator, List<String> sample) {
        commaSeparated = separator == ',';
        mark = declared != null
                ? declared
                : sample.stream()
                        .map(cell -> markShownBy(normalize(cell)))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
    }

    private static Pattern spelling(char decimal, char thousands) {
        String grouped = "[1-9]\\d{0,2}(?:[" + thousands + " '\u2019]\\d{3})+|[1-9]\\d?(?:[" + thousands + "]\\d{2})+["
                + thousands + "]\\d{3}";
        return Pattern.compile("[-+\u2212]?(?:(?:\\d+|" + grouped + ")(?:[" + decimal + "]\\d*)?|[" + decimal
                + "]\\d+)(?:[eE][-+]?\\d{1,3})?");
    }

    /** Makes full-width digits plain, and turns a ledger's (3.5) or 3.5- into -3.5. */
    private static String normalize(String cell) {
        char[] chars = Cells.trim(cell).toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] >= '\uff01' && chars[i] <= '\uff5e') {
                chars[i] = (char) (chars[i] - '\uff01' + '!');
            }
        }
        String text = new String(chars);
        Matcher negative = LEDGER_NEGATIVE.matcher(text);
        return negative.matches() ? negative.replaceFirst("-$1$2") : text;
    }

    private static boolean matches(Pattern spelling, String text) {
        return text.length() <= MAX_CHARS && spelling.matcher(text).matches();
    }

    private static @Nullable Character markShownBy(String text) {
        boolean point = matches(WITH_POINT, text);
        if (point == matches(WITH_COMMA, text)) {
            return null;
        }
        return point ? '.' : ',';
    }

    /** Reads a cell that is meant to be a number. What is neither that nor a sign for "missing" stays as it is. */
    @Nullable
    Object read(String cell) {
        String text = normalize(cell);
        return MISSING.matcher(text).matches() ? null : Objects.requireNonNullElse(parse(text), cell);
    }

    /** Reads a cell as whatever it looks like. */
    @Nullable
    Object infer(String cell) {
        String text = normalize(cell);
        if (text.isEmpty() || text.equalsIgnoreCase("null")) {
            return null;
        }
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return Boolean.valueOf(text);
        }
        return CODE.matcher(text).matches() ? cell : Objects.requireNonNullElse(parse(text), cell);
    }

    private @Nullable Object parse(String text) {
        if (mark == null) {
            mark = markShownBy(text);
        }
        boolean comma = mark != null && mark == ',';
        if (!matches(comma ? WITH_COMMA : WITH_POINT, text)) {
            if (markShownBy(text) != null) {
                throw new IllegalArgumentException(
                        "does not fit the column's decimal mark '" + mark + "'; correct it, or set the decimal mark");
            }
            return null;
        }
        if (mark == null && (text.contains(",") || (text.contains(".") && !commaSeparated))) {
            throw new IllegalArgumentException("could hold a decimal or a thousands mark; set the decimal mark");
        }
        if (mark == null && text.contains(".")) {
            mark = '.';
        }
        String plain = (comma ? text.replace(".", "").replace(',', '.') : text.replace(",", ""))
                .replace(" ", "")
                .replace("'", "")
                .replace("\u2019", "")
                .replace('\u2212', '-');
        // By way of JSON, so that a number has the same type here as after a trip through a topic.
        return Json.parse(new BigDecimal(plain).toString().getBytes(StandardCharsets.US_ASCII));
    }
}
