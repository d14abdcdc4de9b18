package io.hamilton.formats;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the times of one column as epoch milliseconds. */
final class TimeCells {
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})[-/.](\\d{1,2})[-/.](\\d{4})(.*)");
    private static final List<DateTimeFormatter> SPELLINGS = List.of(
            spelling("uuuu-M-d"),
            spelling("uuuu/M/d"),
            spelling("uuuu.M.d"),
            spelling("[EEE, ]d MMM uuuu"),
            spelling("d MMMM uuuu"),
            spelling("d-MMM-uuuu"),
            spelling("MMM d[,] uuuu"),
            spelling("MMMM d[,] uuuu"));

    private final ZoneId zone;
    private final NumericTimes numbers;
    private @Nullable DateOrder order;

    TimeCells(CsvFormat format, List<String> sample) {
        zone = format.zone;
        numbers = new NumericTimes(format.numericTime, zone, sample);
        order = format.dateOrder != null
                ? format.dateOrder
                : sample.stream()
                        .map(TimeCells::orderShownBy)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
    }

    private static DateTimeFormatter spelling(String date) {
        return new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(date + "['T'][,][ ][h:mm[:ss][ ]a]")
                .optionalStart()
                .appendPattern("H:mm[:ss")
                .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
                .optionalEnd()
                .optionalEnd()
                .appendPattern("[ ][XXX][XX][X]['['VV']'][VV]")
                .toFormatter(Locale.US)
                .withResolverStyle(ResolverStyle.STRICT);
    }

    private static @Nullable DateOrder orderShownBy(String text) {
        Matcher date = YEAR_LAST.matcher(text);
        if (!date.matches()) {
            return null;
        }
        if (Integer.parseInt(date.group(1)) > 12) {
            return DateOrder.DAY_FIRST;
        }
        return Integer.parseInt(date.group(2)) > 12 ? DateOrder.MONTH_FIRST : null;
    }

    @Nullable
    Object read(String cell) {
        String text = Cells.trim(cell);
        if (!Cells.hasDigit(text)) {
            return null;
        }
        if (NumericTimes.isNumber(text)) {
            return numbers.read(text);
        }
        String yearFirst = withYearFirst(text);
        DateTimeException failure = null;
        for (DateTimeFormatter spelling : SPELLINGS) {
            try {
                TemporalAccessor parts = spelling.parse(yearFirst);
                LocalTime time =
                        Objects.requireNonNullElse(parts.query(TemporalQueries.localTime()), LocalTime.MIDNIGHT);
                ZoneId at = Objects.requireNonNullElse(
                        parts.query(TemporalQueries.offset()),
                        Objects.requireNonNullElse(parts.query(TemporalQueries.zone()), zone));
                return LocalDate.from(parts).atTime(time).atZone(at).toInstant().toEpochMilli();
            } catch (DateTimeException e) {
                failure = e;
            }
        }
        throw new IllegalArgumentException(
                "is not a time; write it like 2024-01-31T09:30:00Z, or set the date order", failure);
    }

    private String withYearFirst(String text) {
        Matcher date = YEAR_LAST.matcher(text);
        if (!date.matches()) {
            return text;
        }
        if (order == null) {
            order = orderShownBy(text);
        }
        if (order == null && Integer.parseInt(date.group(1)) != Integer.parseInt(date.group(2))) {
            throw new IllegalArgumentException("could have the day or the month first; set the date order");
        }
        return date.replaceFirst(order == DateOrder.DAY_FIRST ? "$3-$2-$1$4" : "$3-$1-$2$4");
    }
}
