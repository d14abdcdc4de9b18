package io.hamilton.testkit.internal;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** What a test needs from outside the checkout. Without it the test is skipped, except in CI, where it fails. */
public final class Prerequisites {

    private Prerequisites() {}

    /** The root of the checkout. */
    public static Path projectRoot() {
        return Path.of(requireNonNull(System.getProperty("hamilton.root"), "Run the tests through Maven"));
    }

    /** A file or folder of the public data sets, which live beside the checkout. */
    public static Path sharedData(String path) {
        Path data = projectRoot().resolve("../shared/data").resolve(path).normalize();
        require(Files.exists(data), "the shared data in " + data);
        return data;
    }

    public static void require(boolean present, String what) {
        if (!present && "true".equals(System.getenv("CI"))) {
            throw new AssertionError("CI must provide " + what);
        }
        Assumptions.assumeTrue(present, "This test needs " + what);
    }
}
