package io.hamilton.sinks.file;

import static io.hamilton.sinks.file.Folders.ORDERS;
import static io.hamilton.sinks.file.Folders.flush;
import static io.hamilton.sinks.file.Folders.numbered;
import static io.hamilton.sinks.file.Folders.record;
import static io.hamilton.sinks.file.Folders.run;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.formats.CsvFormat;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvSinkTest {
    private static final String HEADER = "key,value,timestamp,topic,partition,offset\r\n";

    private Path file;

    @BeforeEach
    void nameTheFile(@TempDir Path folder) {
        file = folder.resolve("out.csv");
    }

    private List<String> keysWritten(CsvSink.Builder sink, String... keys) throws Exception {
        Files.deleteIfExists(file);
        run(sink.build(), Stream.of(keys).map(key -> record(ORDERS, 0, key, 1)).toList());
        return Folders.rows(file, CsvFormat.of()).stream()
                .map(row -> row.getString("key"))
                .toList();
    }

    @Test
    void eachRecordIsARowBelowOneHeader() throws Exception {
        run(CsvSink.of(file), List.of(record(ORDERS, 0, "k".getBytes(UTF_8), Row.of("a", 1))));
        run(CsvSink.of(file), List.of(record(ORDERS, 1, null, null)));
        assertThat(Files.readString(file))
                .isEqualTo(HEADER + "k,\"{\"\"a\"\":1}\",1000,orders,0,0\r\n,,1001,orders,0,1\r\n");
    }

    @Test
    void theDialectAndTheSerializersCanBeSet() throws Exception {
        CsvSink sink = CsvSink.builder(file)
                .separator(';')
                .quote('\'')
                .lineEnd("\n")
                .keySerializer(key -> "<" + key + ">")
                .valueSerializer(value -> ((Row) value).getString("text"))
                .build();
        assertThat(run(sink, List.of(record(ORDERS, 0, 1, Row.of("text", "a;b")), record(ORDERS, 1, 2, new Row()))))
                .singleElement()
                .asString()
                .contains("text");
        assertThat(Files.readString(file))
                .isEqualTo("key;value;timestamp;topic;partition;offset\n<1>;'a;b';1000;orders;0;0\n");
        assertThatThrownBy(CsvSink.builder(file).separator('"')::build).hasMessageContaining("two different");
    }

    @Test
    void formulasStayTextAndNumbersStayNumbers() throws Exception {
        assertThat(keysWritten(CsvSink.builder(file), "=1+1", "+1", "-1+1", "@A1", "\tx", " =1", "-1.5", "a=b"))
                .containsExactly("'=1+1", "'+1", "'-1+1", "'@A1", "'\tx", "' =1", "-1.5", "a=b");
        assertThat(keysWritten(CsvSink.builder(file).escapeFormulas(false), "=1+1"))
                .containsExactly("=1+1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "key,val",
                "key,value,timestamp,topic,partition,offset",
                HEADER + "k",
                HEADER + "k,\"a,,,,,\r\nb",
                HEADER + "k,1,2,t,0,"
            })
    void anEmptyFileGetsItsHeaderAndAnUnfinishedRowIsCutOff(String left) throws Exception {
        Files.writeString(file, left);
        CsvSink.of(file).open();
        assertThat(Files.readString(file)).isEqualTo(HEADER);
    }

    @Test
    void aWholeRowThatLostItsLineEndIsKept() throws Exception {
        Files.writeString(file, HEADER.strip() + "\nk,1,2,t,0,5");
        run(CsvSink.of(file), numbered(ORDERS, 6, 7));
        assertThat(Folders.rows(file, CsvFormat.of()))
                .map(row -> row.getLong("offset"))
                .containsExactly(5L, 6L);
    }

    @Test
    void aFileThatIsMovedAwayIsStartedAgain() throws Exception {
        CsvSink sink = CsvSink.of(file);
        sink.open();
        Files.delete(file);
        flush(sink, numbered(ORDERS, 0, 1));
        assertThat(Files.readString(file)).startsWith(HEADER).hasLineCount(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"name,age\nann,7", "x", "key,value,timestamp,topic,partition,offset,more\n"})
    void anUnrelatedFileIsRefusedAndLeftAlone(String other) throws IOException {
        Files.writeString(file, other);
        assertThatThrownBy(CsvSink.of(file)::open).hasMessageContainingAll("out.csv", "header");
        assertThat(Files.readString(file)).isEqualTo(other);
    }
}
