package io.hamilton.streams.data;

import static io.hamilton.streams.data.Column.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ColumnTest {
    private final Row row = Row.of(
            "n",
            7,
            "x",
            2.5,
            "text",
            "10",
            "city",
            "Troy",
            "none",
            null,
            "yes",
            true,
            "max",
            Long.MAX_VALUE,
            "tags",
            List.of("a", 1),
            "meta",
            Map.of("sensor", Map.of("id", "s1")),
            "a.b",
            3);

    private Object value(Column column) {
        return column.evaluate(row);
    }

    @Test
    void wholeNumbersStayWholeAndDivisionGivesAFraction() {
        assertThat(value(col("n").plus(col("text")).times(2).minus(1).mod(10))).isEqualTo(3L);
        assertThat(value(col("n").div(2))).isEqualTo(3.5);
        assertThat(value(col("x").minus(5).abs())).isEqualTo(2.5);
        assertThat(value(col("max").plus(1))).isEqualTo(new BigInteger("9223372036854775808"));
        assertThatThrownBy(() -> value(col("x").div(0))).isInstanceOf(ArithmeticException.class);
    }

    @Test
    void numbersCompareByValueAndTextsAsText() {
        assertThat(List.of(
                        col("n").eq(7.0),
                        col("text").eq(10),
                        col("text").gt(9),
                        col("text").lt("9"),
                        col("n").ge(7),
                        col("n").le(col("text")),
                        col("city").ne(1),
                        col("none").eq(null),
                        col("yes").eq(true),
                        col("max").gt(Long.MAX_VALUE - 1),
                        col("max").lt((double) Long.MAX_VALUE)))
                .allMatch(condition -> condition.test(row));
        assertThatThrownBy(() -> value(col("city").gt(1))).hasMessageContaining("'city' holds \"Troy\"");
    }

    @Test
    void nullIsUnknown() {
        Column unknown = col("none").gt(1);
        assertThat(value(col("none").plus(1))).isNull();
        assertThat(value(unknown.not())).isNull();
        assertThat(value(unknown.and(col("yes")))).isNull();
        assertThat(value(unknown.and(col("yes").not()))).isEqualTo(false);
        assertThat(value(unknown.or(col("yes")))).isEqualTo(true);
        assertThat(unknown.test(row)).isFalse();
    }

    @Test
    void onlyNullTestsAcceptAMissingColumn() {
        assertThat(col("absent").isNull().test(row)).isTrue();
        assertThat(col("meta", "absent", "id").isNotNull().test(row)).isFalse();
        assertThat(col("absent").isNotNull().and(col("absent").gt(1)).test(row)).isFalse();
        assertThat(value(col("absent").orElse(3))).isEqualTo(3L);
        assertThatThrownBy(() -> value(col("absent").eq(1))).hasMessageContaining("'absent' is missing");
        assertThatThrownBy(() -> value(col("meta", "nope")))
                .hasMessageContaining("'meta.nope' is missing; the columns are [sensor]");
    }

    @Test
    void pathsMembershipAndFunctions() {
        assertThat(value(col("meta", "sensor", "id"))).isEqualTo("s1");
        assertThat(value(col("a.b"))).isEqualTo(3L);
        assertThat(value(col("tags").get(0))).isEqualTo("a");
        assertThat(List.of(
                        col("n").isIn(1, 7),
                        col("city").contains("ro"),
                        col("tags").contains(1),
                        col("meta").contains("sensor")))
                .allMatch(condition -> condition.test(row));
        assertThat(col("city").isIn(List.of("Albany")).test(row)).isFalse();
        assertThat(value(col("text").apply(Integer.class, number -> number + 1)))
                .isEqualTo(11L);
        assertThat(value(col("none").apply(String::valueOf))).isEqualTo("null");
    }
}
