package io.hamilton.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.data.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FormatsTest {
    @TempDir
    Path folder;

    private String read(Format format, byte[] bytes) throws IOException {
        List<@Nullable Object> values = new ArrayList<>();
        try (ValueReader reader = format.read(Input.of(Files.write(folder.resolve("f"), bytes)))) {
            while (reader.next()) {
                values.add(reader.value());
            }
        }
        return Json.toText(values).replace('"', '\'');
    }

    private String read(Format format, String text) throws IOException {
        return read(format, text.getBytes(StandardCharsets.UTF_8));
    }

    @Test
    void readsFilesAsPeopleSaveThem() throws IOException {
        CsvFormat format = CsvFormat.builder().require("id").number("n").build();
        for (String text :
                List.of("id,n\né,1234.5", "sep=;\r\n ID ;N\r\n;\r\né;1.234,5\r\n", "Title\r\rid\tn\ré\t1,234.5\r")) {
            for (String encoding : List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1252")) {
                assertThat(read(format, text.getBytes(Charset.forName(encoding))))
                        .isEqualTo("[{'id':'é','n':1234.5}]");
            }
        }
    }

    @Test
    void readsLedgerNumbersAndIgnoresATrailingSeparator() throws IOException {
        assertThat(read(CsvFormat.builder().number("n").build(), "k,n,\na,(3.5),\nb,3.5-,\nc,１２．５,\nd,NA,x"))
                .isEqualTo(
                        "[{'k':'a','n':-3.5},{'k':'b','n':-3.5},{'k':'c','n':12.5},{'k':'d','n':null,'column_3':'x'}]");
    }

    @Test
    void losesNoCell() throws IOException {
        assertThat(read(CsvFormat.builder().inferTypes(true).build(), "a,a,a_2\n007,1,true\nx,"))
                .isEqualTo("[{'a':'007','a_3':1,'a_2':true},{'a':'x','a_3':null,'a_2':null}]");
        assertThatThrownBy(() -> read(CsvFormat.of(), "a,b\n1,2\n1,2,3"))
                .hasMessageContaining("line 3: it has 3 cells");
        assertThatThrownBy(() -> read(CsvFormat.of(), "a,b\n1,\"2\n3,4")).hasMessageContaining("unclosed quote");
    }

    @Test
    void namesWhatIsAmbiguousOrMissing() {
        assertThatThrownBy(() -> read(CsvFormat.builder().number("b").build(), "a;b\nx;1.234"))
                .hasMessageContaining("set the decimal mark");
        assertThatThrownBy(() -> read(CsvFormat.builder().time("a").build(), "a\n01/02/2024"))
                .hasMessageContaining("day or the month");
        assertThatThrownBy(() -> read(CsvFormat.builder().require("c").build(), "a,b"))
                .hasMessageContaining("its columns are [a, b]");
    }

    @Test
    void readsCommonTimes() throws IOException {
        for (String time : List.of(
                "1970-01-13T13:00:00.000Z",
                "1970-01-13 14:00+01:00",
                "13.01.1970 13:00",
                "1/13/1970 1:00 PM",
                "13 Jan 1970 13:00:00 UTC")) {
            assertThat(read(CsvFormat.builder().time("t").build(), "t\n" + time))
                    .isEqualTo("[{'t':1083600000}]");
        }
    }

    @Test
    void readsJsonArraysAndEveryGzipMember() throws IOException {
        assertThat(read(JsonFormat.elements(), "[1,\n[2],null]")).isEqualTo("[1,[2],null]");
        Path file = folder.resolve("members");
        for (String line : List.of("1\n", "2\n")) {
            try (OutputStream out = new GZIPOutputStream(
                    Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND))) {
                out.write(line.getBytes(StandardCharsets.UTF_8));
            }
        }
        assertThat(read(JsonLinesFormat.of(), Files.readAllBytes(file))).isEqualTo("[1,2]");
    }
}
