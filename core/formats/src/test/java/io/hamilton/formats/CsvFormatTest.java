package io.hamilton.formats;

import static io.hamilton.formats.Completeness.PARTIAL;
import static io.hamilton.formats.Completeness.UNSURE;
import static io.hamilton.formats.Completeness.WHOLE;
import static io.hamilton.formats.Reading.completeness;
import static io.hamilton.formats.Reading.endless;
import static io.hamilton.formats.Reading.read;
import static io.hamilton.formats.Reading.values;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people really save them give the records of a clean one, or say what to set. */
class CsvFormatTest {
    private static final CsvFormat FORMAT =
            CsvFormat.builder().require("id").number("n").build();
    private static final CsvFormat TYPED = CsvFormat.builder().inferTypes(true).build();
    private static final String CLEAN = "id,n\né,1.5\nb,2\n";
    private static final String RECORDS = "[{'id':'é','n':1.5},{'id':'b','n':2}]";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aByteOrderMarkDecidesTheEncoding(String encoding) throws IOException {
        assertThat(read(FORMAT, ("\ufeff" + CLEAN).getBytes(Charset.forName(encoding))))
                .isEqualTo(RECORDS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void commonEncodingsNeedNoMark(String encoding) throws IOException {
        assertThat(read(FORMAT, CLEAN.getBytes(Charset.forName(encoding)))).isEqualTo(RECORDS);
    }

    @Test
    void anotherAlphabetsCodePageHasToBeSet() throws IOException {
        Charset cyrillic = Charset.forName("windows-1251");
        byte[] file = "id,n\nМосква,1\n".getBytes(cyrillic);
        assertThatThrownBy(() -> read(FORMAT, file)).hasMessageContainingAll("f, line 2", "set the encoding");
        assertThat(read(FORMAT.toBuilder().encoding(cyrillic).build(), file)).contains("Москва");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"id,n\r\né,1.5\r\nb,2\r\n", "id,n\ré,1.5\rb,2\r", "id,n\r\né,1.5\rb,2\n", "id,n\né,1.5\nb,2"})
    void anyLineEndsDo(String file) throws IOException {
        assertThat(read(FORMAT, file)).isEqualTo(RECORDS);
    }

    @ParameterizedTest
    @ValueSource(chars = {';', '\t', '|'})
    void theSeparatorIsDetected(char separator) throws IOException {
        assertThat(read(FORMAT, CLEAN.replace(',', separator))).isEqualTo(RECORDS);
    }

    @Test
    void aCutCharacterIsNeverDropped() {
        byte[] file = "a\né\n中".getBytes(UTF_8);
        assertThatThrownBy(() -> read(CsvFormat.of(), Arrays.copyOf(file, file.length - 1)))
                .hasMessageContainingAll("line 3", "middle of a character");
    }

    @Test
    void twoSeparatorsThatFitEquallyWellAreAnError() throws IOException {
        String file = "a,b;c\n1,2;3\n";
        assertThatThrownBy(() -> read(CsvFormat.of(), file)).hasMessageContaining("set the separator");
        assertThat(read(CsvFormat.builder().separator(';').build(), file)).isEqualTo("[{'a,b':'1,2','c':'3'}]");
    }

    @Test
    void aSepLineNamesTheSeparator() throws IOException {
        assertThat(read(FORMAT, "sep=~\r\n" + CLEAN.replace(',', '~'))).isEqualTo(RECORDS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Report\n", "Report,\n\n", "Report\nPrinted on Monday\n"})
    void aTitleAboveTheHeaderIsSkipped(String title) throws IOException {
        assertThat(read(FORMAT, title + CLEAN)).isEqualTo(RECORDS);
    }

    @Test
    void aTitleAsWideAsTheTableNeedsTheHeaderLine() throws IOException {
        String file = "Report,January\n" + CLEAN;
        assertThatThrownBy(() -> read(FORMAT, file)).hasMessageContaining("its columns are [Report, January]");
        assertThat(read(FORMAT.toBuilder().headerLine(2).build(), file)).isEqualTo(RECORDS);
    }

    @Test
    void blankRowsAreSkipped() throws IOException {
        assertThat(read(FORMAT, "\nid,n\n\né,1.5\n,\n  \nb,2\n,\n")).isEqualTo(RECORDS);
    }

    @Test
    void spacesAroundNamesAreDropped() throws IOException {
        assertThat(read(CsvFormat.of(), " a ,\u00a0b\n1,2\n")).isEqualTo("[{'a':'1','b':'2'}]");
    }

    @Test
    void spacesAroundAKeyAreDroppedAndOtherTextIsKept() throws IOException {
        assertThat(read(FORMAT, "id,n,note\n a\u00a0, 1 , x \n")).isEqualTo("[{'id':'a','n':1,'note':' x '}]");
    }

    @Test
    void aSpaceAfterEverySeparatorIsNoPartOfACell() throws IOException {
        String file = "a, b, c\n1, x, \"y, z\"\n";
        assertThat(read(CsvFormat.of(), file)).isEqualTo("[{'a':'1','b':'x','c':'y, z'}]");
        assertThat(read(TYPED, file)).isEqualTo("[{'a':1,'b':'x','c':'y, z'}]");
        assertThat(read(CsvFormat.of(), file + "2,\"v, w\", u\n")).endsWith("{'a':'2','b':'v, w','c':'u'}]");
    }

    @Test
    void markdownFencesAreNoRows() throws IOException {
        assertThat(read(FORMAT, "```csv\n" + CLEAN + "```\n")).isEqualTo(RECORDS);
    }

    @Test
    void aRowOfTotalsIsKept() throws IOException {
        assertThat(read(FORMAT, CLEAN + "Total,3.5\n")).endsWith("{'id':'Total','n':3.5}]");
    }

    @Test
    void anEmptyFileHasNoRowsAndNoDeclaredColumn() throws IOException {
        assertThat(read(CsvFormat.of(), "")).isEqualTo("[]");
        assertThatThrownBy(() -> read(FORMAT, "")).hasMessageContaining("no header");
    }

    @Test
    void aColumnIsFoundInAnyLetterCase() throws IOException {
        assertThat(read(FORMAT, CLEAN.replace("id,n", "ID,N"))).isEqualTo(RECORDS);
        assertThatThrownBy(() -> read(FORMAT, "ID,Id,n\n")).hasMessageContaining("more than one column 'id'");
    }

    @ParameterizedTest
    @ValueSource(strings = {"id,n\n", "\ufeffid,n\n", "\ufeff\"id\",\"n\"\n", " ID , N ,\n"})
    void aRepeatedHeaderIsNoRow(String header) throws IOException {
        assertThat(read(FORMAT, CLEAN.replace("b,2", header + "b,2"))).isEqualTo(RECORDS);
    }

    @Test
    void theOnlyColumnMayHoldItsOwnName() throws IOException {
        assertThat(read(CsvFormat.of(), "word\nword\n")).isEqualTo("[{'word':'word'}]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1234,5     | 1234.5
            1.234,5    | 1234.5
            1,234.5    | 1234.5
            1 234,5    | 1234.5
            1'234.5    | 1234.5
            1,234,567  | 1234567
            12,34,567  | 1234567
            (3.5)      | -3.5
            3.5-       | -3.5
            １２．５     | 12.5
            NA         | null
            ""         | null
            12 kg      | '12 kg'
            abc        | 'abc'
            1.2.3      | '1.2.3'
            """)
    void numbersAreReadAsPeopleWriteThemAndOtherTextStays(String cell, String value) throws IOException {
        assertThat(read(FORMAT, "id;n\na;" + cell + "\n")).isEqualTo("[{'id':'a','n':" + value + "}]");
    }

    @Test
    void aMarkThatCouldBeEitherIsSettledByItsColumnOrTheOption() throws IOException {
        String file = "id;n\na;1.234\n";
        assertThatThrownBy(() -> read(FORMAT, file))
                .hasMessageContainingAll("line 2", "'1.234'", "set the decimal mark");
        assertThat(read(FORMAT, file + "b;0,5\n")).contains("'n':1234}");
        assertThat(read(FORMAT.toBuilder().decimalMark('.').build(), file)).contains("'n':1.234}");
    }

    @Test
    void aColumnIsReadInOneWayAlsoBeyondWhatDetectionSees() {
        String start = "id,n\n" + "x".repeat(300_000) + ",\n";
        assertThatThrownBy(() -> read(FORMAT, start + "a,1.234\nb,\"0,5\"\n"))
                .hasMessageContainingAll("line 4", "set the decimal mark");
        assertThatThrownBy(() -> read(CsvFormat.builder().time("n").build(), start + "a,13/01/2024\nb,01/14/2024\n"))
                .hasMessageContainingAll("line 4", "set the date order");
    }

    @Test
    void leadingZerosAreKept() throws IOException {
        assertThat(read(TYPED, "zip,phone,n,ok,none\n00501,+4412,0.5,TRUE,\n"))
                .isEqualTo("[{'zip':'00501','phone':'+4412','n':0.5,'ok':true,'none':null}]");
    }

    @Test
    void duplicateAndEmptyHeadersLoseNoCell() throws IOException {
        assertThat(read(TYPED, "a,a,,a_2\n1,2,3,4\n")).isEqualTo("[{'a':1,'a_3':2,'column_3':3,'a_2':4}]");
    }

    @Test
    void aSeparatorAtTheEndOfEachLineMakesNoColumn() throws IOException {
        assertThat(read(TYPED, "a,b,\n1,2,\n3,4,x\n")).isEqualTo("[{'a':1,'b':2},{'a':3,'b':4,'column_3':'x'}]");
    }

    @Test
    void aShortRowIsFilledWithNulls() throws IOException {
        assertThat(read(TYPED, "a,b\n1,2\n3\n")).isEqualTo("[{'a':1,'b':2},{'a':3,'b':null}]");
    }

    @Test
    void aLongRowIsMalformedWithAllItsCellsAndReadingGoesOn() throws IOException {
        try (ValueReader reader = TYPED.read(Reading.input("a,b\n1,2,3\n4,5\n".getBytes(UTF_8)))) {
            assertThatThrownBy(reader::next)
                    .hasMessageContaining("f, line 2: it has 3 cells")
                    .isInstanceOfSatisfying(
                            MalformedValueException.class,
                            e -> assertThat(e.text()).isEqualTo("[\"1\",\"2\",\"3\"]"));
            assertThat(reader.next()).isTrue();
            assertThat(reader.value()).isEqualTo(Row.of("a", 4, "b", 5));
        }
    }

    @Test
    void linesAreCountedThroughQuotedLineEnds() {
        assertThatThrownBy(() -> read(TYPED, "a,b\r\n1,\"x\r\ny\"\r\n\r\n1,2,3\r\n"))
                .hasMessageContaining("f, line 5");
    }

    @Test
    void anUnclosedQuoteIsAnError() {
        assertThatThrownBy(() -> read(TYPED, "a,b\n1,\"2\n3,4")).hasMessageContaining("unclosed quote from line 2");
    }

    @Test
    void anEndlessLineOrQuoteMeetsALimit() {
        assertThatThrownBy(() -> values(TYPED, endless("a,b\n1,", 'x'))).hasMessageContaining("16777216");
        assertThatThrownBy(() -> values(TYPED, endless("a,b\n1,\"", '\n'))).hasMessageContaining("16777216");
        assertThatThrownBy(() -> values(TYPED, endless("a,b\n1,", ','))).hasMessageContaining("16384");
    }

    @Test
    void onlyALastLineWithoutALineEndIsInDoubt() throws IOException {
        assertThat(completeness(TYPED, "a,b\n1,2\n3\n")).containsExactly(WHOLE, WHOLE);
        assertThat(completeness(TYPED, "a,b\r1,2\r3,4")).containsExactly(WHOLE, UNSURE);
        assertThat(completeness(TYPED, "a,b\n1,2\n3")).containsExactly(WHOLE, PARTIAL);
        assertThat(completeness(TYPED, "a,b\n1,2\n ")).containsExactly(WHOLE);
    }
}
