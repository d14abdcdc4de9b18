package io.hamilton.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.streams.data.Json;
import io.hamilton.streams.data.Row;
import io.hamilton.streams.function.CheckedFunction;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * One JSON value a line. Blank lines are skipped, and reading can go on after a bad one. A line holds at most 16 Mi
 * characters. Gzip is detected when reading; files are written as compact UTF-8.
 */
public final class JsonLinesFormat implements WritableFormat {
    private final @Nullable Charset encoding;
    private final CheckedFunction<String, @Nullable Object> parser;
    private final CheckedFunction<Row, String> serializer;
    private final String extension;
    private final boolean gzip;

    private JsonLinesFormat(
            @Nullable Charset encoding,
            CheckedFunction<String, @Nullable Object> parser,
            CheckedFunction<Row, String> serializer,
            String extension,
            boolean gzip) {
        this.encoding = encoding;
        this.parser = parser;
        this.serializer = serializer;
        this.extension = extension;
        this.gzip = gzip;
    }

    /** The format with its encoding detected. */
    @SuppressWarnings("NullAway") // it does not read the nullness of type arguments
    public static JsonLinesFormat of() {
        return new JsonLinesFormat(null, line -> Json.parse(line.getBytes(UTF_8)), Json::toText, ".jsonl", false);
    }

    /** Sets the encoding in which to read files that have no byte-order mark. */
    public JsonLinesFormat withEncoding(Charset charset) {
        return new JsonLinesFormat(charset, parser, serializer, extension, gzip);
    }

    /** Reads each line with a function of your own. A line for which it throws is malformed. */
    public JsonLinesFormat withParser(CheckedFunction<String, @Nullable Object> lineParser) {
        return new JsonLinesFormat(encoding, lineParser, serializer, extension, gzip);
    }

    /** Writes each row with a function of your own, which must give one line. */
    public JsonLinesFormat withSerializer(CheckedFunction<Row, String> rowSerializer) {
        return new JsonLinesFormat(encoding, parser, rowSerializer, extension, gzip);
    }

    /** Replaces the extension {@code .jsonl}. */
    public JsonLinesFormat withExtension(String ending) {
        return new JsonLinesFormat(encoding, parser, serializer, ending, gzip);
    }

    /** Packs what is written with gzip, and adds {@code .gz} to the extension. */
    public JsonLinesFormat withGzip() {
        return new JsonLinesFormat(encoding, parser, serializer, extension, true);
    }

    @Override
    public ValueReader read(Input input) throws IOException {
        return new JsonLines(input.name(), TextReader.open(input, encoding), parser);
    }

    @Override
    public String extension() {
        return gzip && !extension.endsWith(".gz") ? extension + ".gz" : extension;
    }

    @Override
    public boolean supportsAppend() {
        return true;
    }

    @Override
    public void write(List<Row> rows, OutputStream out) throws IOException {
        if (!gzip) {
            writeLines(rows, out);
            return;
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream member = new GZIPOutputStream(packed)) {
            writeLines(rows, member);
        }
        packed.writeTo(out);
    }

    private void writeLines(List<Row> rows, OutputStream out) throws IOException {
        for (Row row : rows) {
            out.write((lineOf(row) + "\n").getBytes(UTF_8));
        }
    }

    private String lineOf(Row row) throws IOException {
        String line;
        try {
            line = serializer.apply(row);
        } catch (Exception e) {
            throw new IOException("Cannot write a row as a line of JSON: " + e.getMessage(), e);
        }
        if (line.indexOf('\n') >= 0 || line.indexOf('\r') >= 0) {
            throw new IOException(
                    "Cannot write a row as a line of JSON: the serializer gave several lines; turn its indenting off");
        }
        return line;
    }
}
