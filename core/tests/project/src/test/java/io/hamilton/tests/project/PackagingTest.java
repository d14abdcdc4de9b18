package io.hamilton.tests.project;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.testkit.internal.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PackagingTest {
    @Test
    void theBomListsEveryPublishedModule() throws IOException {
        String bom = Files.readString(Prerequisites.projectRoot().resolve("core/bom/pom.xml"));

        assertThat(Pattern.compile("<artifactId>(hamilton-(?!bom).*)<")
                        .matcher(bom)
                        .results()
                        .map(found -> found.group(1)))
                .containsExactlyInAnyOrderElementsOf(
                        Artifact.published().stream().map(Artifact::id).toList());
    }

    /** That also keeps a package from being split over two jars, which the module path refuses. */
    @Test
    void eachModuleKeepsToThePackagesUnderItsOwnName() throws IOException {
        assertThat(Artifact.published()).extracting(Artifact::moduleName).doesNotHaveDuplicates();
        assertThat(Artifact.published())
                .allSatisfy(module -> assertThat(module.sources())
                        .map(module::typeOf)
                        .allMatch(type -> type.startsWith(module.moduleName() + ".")));
    }
}
