package io.hamilton.examples;

import static java.util.Objects.requireNonNull;

import io.hamilton.formats.Input;
import java.io.InputStream;

/** The small made-up files that the examples run on when they are given none. */
final class Samples {

    private Samples() {}

    static Input named(String name) {
        return new Input() {
            @Override
            public String name() {
                return name;
            }

            @Override
            public InputStream open() {
                return requireNonNull(Samples.class.getResourceAsStream("/samples/" + name), name);
            }
        };
    }
}
