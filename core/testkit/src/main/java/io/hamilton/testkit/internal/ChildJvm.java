package io.hamilton.testkit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A JVM that a test starts, to kill or freeze it. Its output goes to a file, and closing ends it. */
public final class ChildJvm implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(9);

    private final Process process;
    private final Path output;
    private final Path errors;

    private ChildJvm(Process process, Path output, Path errors) {
        this.process = process;
        this.output = output;
        this.errors = errors;
    }

    /** Starts a main class on this JVM's class path. */
    public static ChildJvm start(Path logDir, List<String> options, Class<?> main, String... arguments) {
        return start(logDir, System.getProperty("java.class.path"), options, main.getName(), arguments);
    }

    public static ChildJvm start(
            Path logDir, String classPath, List<String> options, String main, String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-Xmx256m", "-cp", classPath));
        // A JVM that is killed leaves RocksDB's unpacked library behind.
        command.add("-Djava.io.tmpdir=" + logDir);
        command.addAll(List.of(
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off", "-Dorg.slf4j.simpleLogger.log.io.hamilton=info"));
        command.addAll(options);
        command.add(main);
        command.addAll(List.of(arguments));
        try {
            Path output = Files.createTempFile(Files.createDirectories(logDir), "jvm", ".out");
            Path errors = output.resolveSibling(output.getFileName() + ".err");
            Process process = new ProcessBuilder(command)
                    .directory(logDir.toFile())
                    .redirectOutput(output.toFile())
                    .redirectError(errors.toFile())
                    .start();
            return new ChildJvm(process, output, errors);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    public String output() {
        return read(output);
    }

    public String errors() {
        return read(errors);
    }

    /** Waits until standard output or standard error matches, and returns the match. */
    public String awaitText(String regex) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            boolean hopeless = !isAlive() || System.nanoTime() - deadline > 0;
            Matcher found = Pattern.compile(regex).matcher(output() + errors());
            if (found.find()) {
                return found.group();
            } else if (hopeless) {
                throw new AssertionError("The process never printed " + regex + ":\n" + output() + errors());
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
    }

    /** Waits for the end, and returns the exit code. */
    public int awaitExit() {
        return process.onExit()
                .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
                .join()
                .exitValue();
    }

    /** Sends a signal, such as {@code STOP}, {@code CONT} or {@code TERM}. */
    public void signal(String name) {
        try {
            new ProcessBuilder("sh", "-c", "kill -s \"$0\" \"$1\"", name, Long.toString(process.pid()))
                    .start()
                    .onExit()
                    .join();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Ends it as {@code kill -9} does. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
