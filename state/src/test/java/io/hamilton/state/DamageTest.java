package io.hamilton.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.state.ByteStore.Pair;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A store may lose its last writes, which a changelog gives back. It must never lose earlier ones and keep later. */
class DamageTest {
    private static final int OPENINGS = 3;
    private static final int WRITES_EACH = 2;

    @TempDir
    Path folder;

    @Test
    void aDamagedStoreSaysSoOrHoldsAllWritesUpToSomePoint() throws IOException {
        Set<String> outcomes = new TreeSet<>();
        try (RocksEngine engine = new RocksEngine(8 << 20, false)) {
            Path whole = folder.resolve("whole");
            for (int opening = 0; opening < OPENINGS; opening++) {
                try (ByteStore store = engine.open(whole)) {
                    for (int write = 0; write < WRITES_EACH; write++) {
                        byte[] key = {(byte) (opening * WRITES_EACH + write)};
                        store.write(List.of(new Pair(key, key)));
                    }
                }
            }
            for (int seed = 0; seed < 200; seed++) {
                Path copy = damagedCopy(whole, new Random(seed), folder.resolve("copy-" + seed));
                try (ByteStore store = engine.open(copy)) {
                    String held = IntStream.range(0, OPENINGS * WRITES_EACH)
                            .mapToObj(key -> store.get(new byte[] {(byte) key}) == null ? "-" : "x")
                            .collect(Collectors.joining());
                    assertThat(held).as("seed %d", seed).matches("x*-*");
                    outcomes.add("opened");
                } catch (StoreException e) {
                    assertThat(e.isDamaged()).as("seed %d: %s", seed, e).isTrue();
                    outcomes.add("refused");
                }
            }
        }
        assertThat(outcomes).containsExactly("opened", "refused");
    }

    private static Path damagedCopy(Path from, Random random, Path to) throws IOException {
        Files.createDirectory(to);
        try (Stream<Path> files = Files.list(from)) {
            for (Path file : files.sorted().toList()) {
                byte[] bytes = Files.readAllBytes(file);
                if (file.toString().matches(".*(\\.sst|\\.log|MANIFEST-\\d+)")
                        && bytes.length > 0
                        && random.nextInt(3) == 0) {
                    int at = random.nextInt(bytes.length);
                    bytes[at] = (byte) ~bytes[at];
                    bytes = random.nextBoolean() ? bytes : Arrays.copyOf(bytes, at);
                }
                Files.write(to.resolve(file.getFileName()), bytes);
            }
        }
        return to;
    }
}
