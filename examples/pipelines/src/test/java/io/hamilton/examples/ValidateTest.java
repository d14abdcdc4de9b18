package io.hamilton.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ValidateTest {
    @TempDir
    Path folder;

    private record Result(int exitCode, List<String> lines, String errors) {}

    private static Result validate(Path file) {
        PrintStream out = System.out;
        PrintStream err = System.err;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        System.setErr(new PrintStream(errors, true, UTF_8));
        try {
            int exitCode = Launcher.execute(new Validate(), file.toString());
            return new Result(
                    exitCode,
                    printed.toString(UTF_8).lines().toList(),
                    errors.toString(UTF_8).strip());
        } finally {
            System.setOut(out);
            System.setErr(err);
        }
    }

    private Path document(String records) throws IOException {
        String json = "{'meta': {'source': {'name': 'n', 'type': 't'}}, 'data': [" + records + "]}";
        return Files.writeString(folder.resolve("d.json"), json.replace('\'', '"'));
    }

    @Test
    void aValidDocumentPasses() throws IOException {
        assertThat(validate(document("{'type': 't', 'id': 1, 'attributes': {}}")))
                .isEqualTo(new Result(0, List.of(), "The document is valid."));
    }

    @Test
    void eachProblemIsALine() throws IOException {
        assertThat(validate(document("{'type': 't', 'attributes': {}}, 7")))
                .isEqualTo(new Result(
                        1,
                        List.of("/data/0/id: must be a non-empty text or a number", "/data/1: must be an object"),
                        "2 problem(s)."));
    }

    @Test
    void aMissingFileIsAnError() {
        Path file = folder.resolve("none.json");
        assertThat(validate(file))
                .isEqualTo(new Result(1, List.of(), "Error: Cannot read " + file + ": there is no such file"));
    }
}
