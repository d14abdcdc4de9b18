package io.hamilton.merge;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.merge.model.Problem;
import io.hamilton.merge.model.SourceDocument;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourceDocumentTest {
    @TempDir
    Path folder;

    private List<String> problemsOf(String json) throws IOException {
        return SourceDocument.validate(Files.writeString(folder.resolve("d.json"), json.replace('\'', '"'))).stream()
                .map(Problem::pointer)
                .toList();
    }

    @Test
    void whatTheSpecificationLeavesOpenIsAccepted() throws IOException {
        assertThat(problemsOf("""
                \uFEFF{'data': [{'type': 't', 'id': 1, 'attributes': {}},
                          {'type': 't', 'id': '2', 'attributes': {}, 'relationships': {'none': {'data': null},
                           'many': {'data': [{'type': 'u', 'attributes': {'a': 1}}]}}}],
                 'links': {'next': {'href': '?page=2'}}, 'meta': {'source': {'name': 'n', 'type': 't'}}}
                """)).isEmpty();
    }

    @Test
    void everythingWrongIsListedByPointer() throws IOException {
        assertThat(problemsOf("""
                {'meta': {'source': {'type': 't'}}, 'links': {'next': 2}, 'data': [
                  7,
                  {'type': 'u', 'attributes': {'links': 1}},
                  {'type': 't', 'id': 1, 'relationships': {'a/b': {'data': {'attributes': {}}}, 'c': {}}},
                  {'type': 't', 'id': '1', 'attributes': {}}]}
                """))
                .containsExactly(
                        "/meta/source/name",
                        "/links/next",
                        "/data/0",
                        "/data/1/type",
                        "/data/1/id",
                        "/data/1/attributes/links",
                        "/data/2/attributes",
                        "/data/2/relationships/a~1b/data/type",
                        "/data/2/relationships/a~1b/data/attributes",
                        "/data/2/relationships/c/data",
                        "/data/3/id");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "<html>", "{'data': [{'id': 1}", "{'data': [NaN]}", "// note"})
    void whatIsNoDocumentIsOneProblem(String text) throws IOException {
        assertThat(problemsOf(text)).containsExactly("");
        assertThat(SourceDocument.validate(folder.resolve("d.json")).toString()).doesNotContain("Feature", "marker at");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'meta': 'catalog'                                                    | /meta/source/name
            'meta': {'source': {'name': 'n', 'type': 't'}}, 'links': '?page=2'   | /links
            'meta': {'source': {'name': 'n', 'type': 't'}}, 'links': [{'a': 1}]  | /links
            """)
    void aMemberOfTheWrongKindIsAProblem(String members, String pointer) throws IOException {
        assertThat(problemsOf("{'data': [], " + members + "}")).contains(pointer);
    }

    @Test
    void aDecisionThatMakesNoSenseIsAProblem() throws IOException {
        assertThat(problemsOf("""
                {'meta': {'source': {'name': 'n', 'type': 'merge-decisions'}}, 'data': [
                  {'type': 'merge-decisions', 'id': 1, 'attributes': {'verdict': 'same'}},
                  {'type': 'merge-decisions', 'id': 2, 'removed': true}]}
                """)).containsExactly("/data/0/attributes");
    }
}
