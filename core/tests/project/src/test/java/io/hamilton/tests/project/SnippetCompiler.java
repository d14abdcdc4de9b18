package io.hamilton.tests.project;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;

/** Compiles a snippet of the manual as the body of a main method, with the imports that the manual leaves out. */
final class SnippetCompiler {
    static final String MAIN = "Snippet";

    private static final Pattern PUBLIC_TYPE = Pattern.compile("(?m)^public ");
    private static final Pattern TYPE_NAME = Pattern.compile("(?<![\\w.])[A-Z]\\w+");
    private static final String COMMON_IMPORTS = """
            import static io.hamilton.streams.data.Column.*;
            import static org.assertj.core.api.Assertions.assertThat;
            import com.fasterxml.jackson.core.type.TypeReference;
            import com.mongodb.client.model.Filters;
            import java.math.*;
            import java.net.*;
            import java.nio.file.*;
            import java.time.*;
            import java.util.*;
            import java.util.concurrent.*;
            import org.apache.kafka.common.serialization.*;
            """;

    private final Map<String, String> apiByName = new HashMap<>();

    SnippetCompiler() throws IOException {
        for (Artifact module : Artifact.published()) {
            for (Path source : module.sources()) {
                String type = module.typeOf(source);
                if (!type.contains(".internal.")
                        && PUBLIC_TYPE.matcher(Files.readString(source)).find()) {
                    apiByName.put(type.substring(type.lastIndexOf('.') + 1), type);
                }
            }
        }
    }

    /** Returns what the compiler has to say, which is nothing if the snippet is sound. */
    String compile(String snippet, Path folder) throws IOException {
        String imports = TYPE_NAME
                .matcher(snippet)
                .results()
                .map(name -> apiByName.get(name.group()))
                .filter(Objects::nonNull)
                .map(type -> "import " + type + ";\n")
                .collect(Collectors.joining());
        Path source = Files.writeString(
                folder.resolve(MAIN + ".java"), COMMON_IMPORTS + imports + """
                public class %s {
                    static io.hamilton.streams.Application app;
                    public static void main(String[] arguments) throws Exception {
                """.formatted(MAIN) + snippet + "}}");
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        messages,
                        messages,
                        "-proc:none",
                        "-encoding",
                        "UTF-8",
                        "-d",
                        folder.toString(),
                        source.toString());
        return messages.toString(UTF_8);
    }
}
