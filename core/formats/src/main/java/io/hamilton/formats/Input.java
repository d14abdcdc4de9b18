package io.hamilton.formats;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The bytes of a file, wherever it is kept. */
public interface Input {
    /** What to call the file in messages. It must hold no secret. */
    String name();

    /** Opens a new stream at the first byte. */
    InputStream open() throws IOException;

    /** A local file. */
    static Input of(Path file) {
        return new Input() {
            @Override
            public String name() {
                return file.toString();
            }

            @Override
            public InputStream open() throws IOException {
                if (!Files.exists(file)) {
                    throw new FormatException(name(), "there is no such file");
                }
                if (Files.isDirectory(file)) {
                    throw new FormatException(name(), "it is a folder; name a file");
                }
                if (!Files.isReadable(file)) {
                    throw new FormatException(name(), "permission is denied");
                }
                return Files.newInputStream(file);
            }
        };
    }
}
