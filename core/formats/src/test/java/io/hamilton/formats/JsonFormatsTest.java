package io.hamilton.formats;

import static io.hamilton.formats.Completeness.PARTIAL;
import static io.hamilton.formats.Completeness.UNSURE;
import static io.hamilton.formats.Completeness.WHOLE;
import static io.hamilton.formats.Reading.completeness;
import static io.hamilton.formats.Reading.read;
import static io.hamilton.formats.Reading.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hamilton.streams.data.Row;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.channels.SeekableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class JsonFormatsTest {
    private static final JsonLinesFormat LINES = JsonLinesFormat.of();

    private static byte[] write(WritableFormat format, Row... files) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (Row row : files) {
            format.write(List.of(row), out);
        }
        return out.toByteArray();
    }

    @Test
    void anArrayIsOneValueOrItsElements() throws IOException {
        assertThat(read(JsonFormat.texts(), "[1,\n[2],null]")).isEqualTo("[[1,[2],null]]");
        assertThat(read(JsonFormat.elements(), "[1,\n[2],null]")).isEqualTo("[1,[2],null]");
    }

    @Test
    void linesMayEndInAnyWayAndComeFromJoinedFiles() throws IOException {
        assertThat(read(LINES, "\ufeff1\r\n\r\n2\r\ufeff3\n \n4")).isEqualTo("[1,2,3,4]");
        assertThatThrownBy(() -> read(LINES, "1\r\n\r\n{oops\r\n")).hasMessageContaining("f, line 3");
    }

    @Test
    void errorsSpeakOfTheFileAndNotOfTheParser() {
        assertThatThrownBy(() -> read(LINES, "[NaN]\n")).hasMessageEndingWith("Non-standard token 'NaN'");
        assertThatThrownBy(() -> read(LINES, "[\n1]\n"))
                .hasMessageEndingWith("not JSON Lines")
                .hasMessageNotContaining("Source");
    }

    @Test
    void everyGzipMemberIsRead() throws IOException {
        byte[] members = write(LINES.withGzip(), Row.of("a", 1), Row.of("a", 2));
        assertThat(read(LINES, members)).isEqualTo("[{'a':1},{'a':2}]");
        assertThatThrownBy(() -> read(LINES, Arrays.copyOf(members, members.length - 12)))
                .hasMessageContaining("cut short");
    }

    @Test
    void whatFollowsAGzipMemberIsAnotherOrPadding() throws IOException {
        int first = write(LINES.withGzip(), Row.of("a", 1)).length;
        byte[] members = write(LINES.withGzip(), Row.of("a", 1), Row.of("a", 2));
        assertThat(read(LINES, Arrays.copyOf(members, members.length + 1024))).isEqualTo("[{'a':1},{'a':2}]");
        for (int length = first + 1; length < members.length; length++) {
            byte[] cut = Arrays.copyOf(members, length);
            assertThatThrownBy(() -> read(LINES, cut)).hasMessageContaining("cut short");
        }
        members[first] = 0;
        assertThatThrownBy(() -> read(LINES, members)).hasMessageContaining("damaged");
    }

    @Test
    void anOutageBetweenGzipMembersIsNotTakenForTheEnd() throws IOException {
        byte[] member = write(LINES.withGzip(), Row.of("a", 1));
        Input away = Input.of("f", 10, (start, length) -> {
            throw new UnavailableException("away", null);
        });
        Input interrupted = Reading.input(new SequenceInputStream(new ByteArrayInputStream(member), away.open()));
        assertThatThrownBy(() -> values(LINES, interrupted)).isInstanceOf(UnavailableException.class);
    }

    @Test
    void theExtensionShowsGzipOnce() {
        assertThat(LINES.withGzip().extension()).isEqualTo(".jsonl.gz");
        assertThat(LINES.withExtension(".log.gz").withGzip().extension()).isEqualTo(".log.gz");
    }

    @Test
    void linesCanBeParsedAndWrittenByTheUser() throws IOException {
        JsonLinesFormat custom = LINES.withSerializer(row -> "n=" + row.get("n"))
                .withParser(line -> Row.of("n", Long.valueOf(line.substring(2))));
        assertThat(read(custom, write(custom, Row.of("n", 7)))).isEqualTo("[{'n':7}]");
        assertThatThrownBy(() -> read(custom, "n=x\n")).isInstanceOf(MalformedValueException.class);
        assertThatThrownBy(() -> write(LINES.withSerializer(row -> "{\n}"), new Row()))
                .hasMessageContaining("several lines");
    }

    @Test
    void onlyALastLineWithoutALineEndIsInDoubt() throws IOException {
        assertThat(completeness(LINES, "{\"a\":\n{}")).containsExactly(WHOLE, WHOLE);
        assertThat(completeness(LINES, "{oops}")).containsExactly(WHOLE);
        assertThat(completeness(LINES, "12")).containsExactly(UNSURE);
        assertThat(completeness(LINES, "{\"a\":tr")).containsExactly(PARTIAL);
        assertThat(completeness(LINES, "{\"a\":{}")).containsExactly(PARTIAL);
    }

    @Test
    void anEndlessLineMeetsALimit() {
        assertThatThrownBy(() -> values(LINES, Reading.endless("1\n\"", 'x')))
                .hasMessageContainingAll("line 2", "16777216");
    }

    @Test
    void anOutageIsNotTakenForDamage() {
        Input away = Input.of("f", 10, (start, length) -> {
            throw new UnavailableException("away", null);
        });
        assertThatThrownBy(() -> values(LINES, away)).isInstanceOf(UnavailableException.class);
    }

    @Test
    void aRemoteFileIsReadAcrossItsBlocks() throws IOException {
        byte[] bytes = new byte[9 << 20];
        new Random(1).nextBytes(bytes);
        Input input = Reading.input(bytes);
        try (InputStream stream = input.open();
                SeekableByteChannel channel = input.openChannel()) {
            assertThat(Arrays.mismatch(stream.readAllBytes(), bytes)).isEqualTo(-1);
            for (int position : new int[] {bytes.length - 1, 5, 5 << 20}) {
                ByteBuffer one = ByteBuffer.allocate(1);
                channel.position(position).read(one);
                assertThat(one.get(0)).isEqualTo(bytes[position]);
            }
        }
    }
}
