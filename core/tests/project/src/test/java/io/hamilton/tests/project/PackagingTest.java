package io.hamilton.tests.project;

class PackagingTest {
    @Test
    void theBomListsEveryPublishedModule() throws IOException {
        String bom = Files.readString(Prerequisites.projectRoot().resolve("core/bom/pom.xml"));

        assertThat(Pattern.compile("<artifactId>(hamilton-(?!bom).*)<").matcher(bom).results().map(found -> found.group(1)))
                .containsExactlyInAnyOrderElementsOf(Artifact.published().stream().map(Artifact::id).toList());
    }

    /** That also keeps a package from being split over two jars, which the module path refuses. */
    @Test
    void eachModuleKeepsToThePackagesUnderItsOwnName() throws IOException {
        assertThat(Artifact.published()).extracting(Artifact::moduleName).doesNotHaveDuplicates();
        assertThat(Artifact.published()).allSatisfy(module ->
                assertThat(module.sources()).map(module::typeOf).allMatch(type -> type.startsWith(module.moduleName() + ".")));
    }
}
