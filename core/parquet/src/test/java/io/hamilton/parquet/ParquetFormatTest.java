package io.hamilton.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.formats.FormatException;
import io.hamilton.formats.Input;
import io.hamilton.formats.ValueReader;
import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** DuckDB, which shares no code with us, reads what we write and writes what we read. */
class ParquetFormatTest {
    private static final ParquetFormat FORMAT = ParquetFormat.of();

    private static Connection duckDb;

    private Path file;

    record Visit(int floor, Instant at) {}

    @BeforeAll
    static void connect() throws SQLException {
        Properties offline = new Properties();
        offline.setProperty("autoinstall_known_extensions", "false");
        duckDb = DriverManager.getConnection("jdbc:duckdb:", offline);
    }

    @AfterAll
    static void disconnect() throws SQLException {
        duckDb.close();
    }

    @BeforeEach
    void nameTheFile(@TempDir Path folder) {
        file = folder.resolve("a.parquet");
    }

    private void write(ParquetFormat format, Row... rows) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            format.write(List.of(rows), out);
        }
    }

    private List<String> read() throws IOException {
        List<String> rows = new ArrayList<>();
        try (ValueReader reader = FORMAT.read(Input.of(file))) {
            while (reader.next()) {
                rows.add(Json.toText(reader.value()).replace('"', '\''));
                assertThat(reader.line()).isEqualTo(rows.size());
            }
        }
        return rows;
    }

    private List<String> query(String sql) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = duckDb.createStatement();
                ResultSet result = statement.executeQuery(sql.replace("FILE", "'" + file + "'"))) {
            while (result.next()) {
                rows.add(result.getString(1).replace('"', '\''));
            }
        }
        return rows;
    }

    private void copyFromDuckDb(String select, String options) throws SQLException {
        try (Statement statement = duckDb.createStatement()) {
            statement.execute("COPY (" + select + ") TO '" + file + "' (" + options + ")");
        }
    }

    private void assertBothRead(String... rows) throws Exception {
        assertThat(read()).containsExactly(rows);
        assertThat(query("SELECT to_json(t)::VARCHAR FROM read_parquet(FILE) t"))
                .containsExactly(rows);
    }

    @ParameterizedTest
    @EnumSource
    void nestedValuesAndMissingFieldsAreWrittenWithEachCodec(Compression codec) throws Exception {
        write(
                FORMAT.withCompression(codec),
                Row.of(
                        "id",
                        1,
                        "tags",
                        Arrays.asList("é", null),
                        "at",
                        Row.of("x", 0.5, "path", List.of(List.of(1), List.of()))),
                Row.of("id", 2, "tags", List.of(), "ok", true, "none", null));
        assertBothRead(
                "{'id':1,'tags':['é',null],'at':{'x':0.5,'path':[[1],[]]},'ok':null,'none':null}",
                "{'id':2,'tags':[],'at':null,'ok':true,'none':null}");
        assertThat(query("SELECT DISTINCT compression FROM parquet_metadata(FILE)"))
                .containsExactly(Codecs.nameOf(codec).name());
    }

    @ParameterizedTest
    @ValueSource(strings = {"uncompressed", "snappy", "gzip", "brotli", "lz4_raw", "zstd"})
    void everyRowGroupIsReadWithEachCodec(String codec) throws Exception {
        copyFromDuckDb("SELECT range AS n FROM range(5000)", "ROW_GROUP_SIZE 2048, COMPRESSION " + codec);
        assertThat(query("SELECT num_row_groups FROM parquet_file_metadata(FILE)"))
                .containsExactly("3");
        assertThat(read())
                .isEqualTo(IntStream.range(0, 5000)
                        .mapToObj(n -> "{'n':" + n + "}")
                        .toList());
    }

    @Test
    void aFractionAfterAWholeNumberMakesAColumnOfDoubles() throws Exception {
        write(FORMAT, Row.of("n", 1), Row.of("n", 1.5));
        assertBothRead("{'n':1.0}", "{'n':1.5}");
    }

    @Test
    void valuesThatShareNoTypeAreKeptAsJson() throws Exception {
        write(
                FORMAT,
                Row.of("mixed", 1, "long", 0.5, "empty", new Row(), "list", List.of(1, "a")),
                Row.of("mixed", Row.of("a", "b"), "long", (1L << 53) + 1));
        assertBothRead(
                "{'mixed':1,'long':0.5,'empty':{},'list':[1,'a']}",
                "{'mixed':{'a':'b'},'long':9007199254740993,'empty':null,'list':null}");
    }

    @Test
    void otherJavaValuesAreWrittenAsInJson() throws Exception {
        write(
                FORMAT,
                Row.of(
                        "visit",
                        new Visit(3, Instant.EPOCH),
                        "exact",
                        new BigDecimal("0.12345678901234567890123"),
                        "bytes",
                        new byte[] {1}));
        assertThat(read())
                .containsExactly(
                        "{'visit':{'floor':3,'at':'1970-01-01T00:00:00Z'},'exact':0.12345678901234567890123,'bytes':'AQ=='}");
    }

    @Test
    void logicalTypesAreRead() throws Exception {
        copyFromDuckDb("""
                SELECT [DATE '1969-12-31']::DATE[] a, TIME '09:30:00.5' b, TIMESTAMP '2024-01-31 09:30:00' c,
                  TIMESTAMPTZ '2024-01-31 09:30:00+01' d, -1.25::DECIMAL(5, 2) e, -1.25::DECIMAL(30, 3) f,
                  4294967295::UINTEGER g, 18446744073709551615::UBIGINT h,
                  '00000000-0000-0001-0000-000000000002'::UUID i, MAP {1: 'x'} j
                """, "FORMAT parquet");
        assertThat(read())
                .containsExactly("{'a':['1969-12-31'],'b':'09:30:00.5','c':'2024-01-31T09:30:00',"
                        + "'d':'2024-01-31T08:30:00Z','e':-1.25,'f':-1.250,'g':4294967295,'h':18446744073709551615,"
                        + "'i':'00000000-0000-0001-0000-000000000002','j':{'1':'x'}}");
    }

    @Test
    void damageIsAnErrorThatNamesTheFile() throws IOException {
        write(FORMAT.withCompression(Compression.NONE), Row.of("text", "needle"));
        byte[] whole = Files.readAllBytes(file);
        byte[] flipped = whole.clone();
        flipped[new String(whole, ISO_8859_1).indexOf("needle")] ^= 1;
        for (byte[] damaged : List.of(new byte[0], Arrays.copyOf(whole, whole.length - 1), flipped)) {
            Files.write(file, damaged);
            assertThatThrownBy(this::read).isInstanceOf(FormatException.class).hasMessageContaining("a.parquet");
        }
    }

    @Test
    void rowsWithoutColumnsAreRefused() {
        assertThatThrownBy(() -> write(FORMAT, new Row())).hasMessageContaining("no columns");
    }
}
