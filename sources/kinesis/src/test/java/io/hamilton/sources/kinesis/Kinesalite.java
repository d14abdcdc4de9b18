package io.hamilton.sources.kinesis;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.hamilton.testkit.internal.Prerequisites;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;

/** The Kinesis emulator that the tests of this JVM share. It ends with the JVM, when its standard input closes. */
final class Kinesalite {
    /** Its own command line would listen on every interface. */
    private static final String SCRIPT = """
            const server = require(process.argv[1])({createStreamMs: 0, deleteStreamMs: 0, updateStreamMs: 0, shardLimit: 999});
            server.listen(0, '127.0.0.1', () => console.log(server.address().port));
            process.stdin.on('end', () => process.exit()).resume();
            """;

    private static Process process;
    private static URI endpoint;

    private Kinesalite() {}

    static synchronized URI endpoint() throws IOException {
        if (process == null) {
            Path module = Prerequisites.projectRoot().resolve("sources/kinesis/node_modules/kinesalite");
            Prerequisites.require(Files.isDirectory(module), "kinesalite, which .ci/run installs");
            process = new ProcessBuilder("node", "-e", SCRIPT, module.toString())
                    .redirectErrorStream(true)
                    .start();
            endpoint = URI.create("http://127.0.0.1:"
                    + Integer.parseInt(process.inputReader(UTF_8).readLine()));
        }
        return endpoint;
    }
}
