package io.hamilton.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeColumnTest {
    private static CsvFormat.Builder format() {
        return CsvFormat.builder().separator(';').time("t");
    }

    private static List<Long> times(CsvFormat.Builder format, String... cells) throws IOException {
        byte[] file = ("t\n" + String.join("\n", cells)).getBytes(UTF_8);
        return Reading.values(format.build(), Reading.input(file)).stream()
                .map(row -> ((Row) row).getLong("t"))
                .toList();
    }

    private static long at(String time) {
        return Instant.parse(time).toEpochMilli();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-01-31T12:00:00.000Z",
                "2024-01-31 13:00+01:00",
                "2024/01/31 12:00",
                "31.01.2024 12:00",
                "1/31/2024 12:00 PM",
                "31 Jan 2024 12:00:00 UTC",
                "January 31, 2024 12:00",
                "202401311200",
                "20240131120000",
                "1706702400",
                "1706702400.0",
                "1706702400000",
                "1706702400000000",
                "1706702400000000000",
                "45322.5",
                "45322,5"
            })
    void whatIsClearIsRead(String cell) throws IOException {
        assertThat(times(format(), cell)).containsExactly(at("2024-01-31T12:00:00Z"));
    }

    @Test
    void theZoneAppliesToDatesAndNotToEpochTimes() throws IOException {
        for (String cell : List.of("2024-01-31", "20240131", "1706655600")) {
            assertThat(times(format().zone(ZoneId.of("Europe/Paris")), cell))
                    .containsExactly(at("2024-01-30T23:00:00Z"));
        }
    }

    @Test
    void millisecondsThatCountFromZeroStayMilliseconds() throws IOException {
        assertThat(times(format(), "0")).containsExactly(0L);
        assertThat(times(format(), "45000", "0")).containsExactly(45_000L, 0L);
        assertThat(times(format(), "-1", "5000", "20240131", "1706702400"))
                .containsExactly(-1L, 5000L, 20_240_131L, 1_706_702_400L);
    }

    @ParameterizedTest
    @CsvSource({"45322, SPREADSHEET_DAYS, 2024-01-31T00:00:00Z", "946684800, EPOCH_SECONDS, 2000-01-01T00:00:00Z"})
    void aNumberThatCouldBeEitherNeedsTheOption(String cell, NumericTime meaning, String time) throws IOException {
        assertThatThrownBy(() -> times(format(), cell))
                .hasMessageContainingAll("line 2", meaning.name(), "set the numeric time");
        assertThat(times(format().numericTime(meaning), cell)).containsExactly(at(time));
        assertThat(times(format().numericTime(NumericTime.EPOCH_MILLIS), cell)).containsExactly(Long.valueOf(cell));
    }

    @Test
    void aClearNumberSettlesItsColumn() throws IOException {
        assertThat(times(format(), "45322", "45322.5")).startsWith(at("2024-01-31T00:00:00Z"));
    }

    @ParameterizedTest
    @CsvSource({"1706702400, 0", "20240131, 99991231", "20240131, 20240231", "1706702400000, 1706702400"})
    void anOddNumberInAColumnIsRefused(String usual, String odd) {
        assertThatThrownBy(() -> times(format(), usual, odd)).hasMessageContainingAll("line 3", "other times");
    }

    @Test
    void dayAndMonthAreToldApartByTheColumnOrTheOption() throws IOException {
        assertThatThrownBy(() -> times(format(), "01/02/2024")).hasMessageContaining("set the date order");
        assertThat(times(format(), "01/02/2024", "13/02/2024")).startsWith(at("2024-02-01T00:00:00Z"));
        assertThat(times(format().dateOrder(DateOrder.MONTH_FIRST), "01/02/2024"))
                .containsExactly(at("2024-01-02T00:00:00Z"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"2024-02-31", "1.7067E+12", "9999999999999999999"})
    void whatIsNoTimeIsMalformed(String cell) {
        assertThatThrownBy(() -> times(format(), cell))
                .isInstanceOf(MalformedValueException.class)
                .hasMessageContaining(cell);
    }
}
