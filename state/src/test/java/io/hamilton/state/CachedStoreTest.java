package io.hamilton.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.hamilton.state.ByteStore.Pair;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CachedStoreTest {
    private static final byte[] ALPHABET = {0, 1, 'a', (byte) 0xFF};

    /** Keeps short texts as objects and long ones as bytes, so that both paths are taken. */
    private static final class Text implements Codec<String> {
        int encoded;

        @Override
        public byte[] encode(String value) {
            encoded++;
            return value.getBytes(UTF_8);
        }

        @Override
        public String decode(byte[] bytes) {
            return new String(bytes, UTF_8);
        }

        @Override
        public int weigh(String value) {
            return value.length() < 3 ? value.length() : NOT_CACHEABLE;
        }

        @Override
        public String isolate(String value) {
            return value;
        }
    }

    private final Text codec = new Text();

    @Test
    void agreesWithAMapInMemory() {
        for (int seed = 0; seed < 100; seed++) {
            compareWithModel(new MemoryStore(), seed, 400);
        }
    }

    @Test
    void agreesWithAMapOnRocksDb(@TempDir Path folder) {
        try (RocksEngine engine = new RocksEngine(8 << 20, false)) {
            compareWithModel(engine.open(folder), 1, 20_000);
        }
    }

    private void compareWithModel(ByteStore below, int seed, int operations) {
        Random random = new Random(seed);
        CacheGroup group = new CacheGroup(2000);
        TreeMap<byte[], String> model = new TreeMap<>(Arrays::compareUnsigned);
        TreeMap<byte[], String> committed = new TreeMap<>(model);
        try (CachedStore store = group.cache(below)) {
            for (int i = 0; i < operations; i++) {
                int choice = random.nextInt(30);
                if (choice == 0) {
                    store.commit(store.changes());
                    group.trim();
                    assertThat(group.isFull()).isFalse();
                    committed = new TreeMap<>(model);
                } else if (choice == 1) {
                    store.rollback();
                    model = new TreeMap<>(committed);
                } else if (choice == 2) {
                    group.stage();
                    TreeMap<byte[], String> undone = new TreeMap<>(model);
                    for (int staged = 0; staged < 8; staged++) {
                        readOrWrite(store, undone, random, seed);
                    }
                    group.undoStaged();
                } else {
                    readOrWrite(store, model, random, seed);
                }
            }
        }
    }

    private void readOrWrite(CachedStore store, NavigableMap<byte[], String> model, Random random, int seed) {
        byte[] key = key(random);
        switch (random.nextInt(5)) {
            case 0, 1 -> {
                String value = Integer.toString(random.nextInt(200));
                store.put(key, codec, value);
                model.put(key, value);
            }
            case 2 -> {
                store.delete(key);
                model.remove(key);
            }
            case 3 -> assertThat(store.get(key, codec)).as("seed %d", seed).isEqualTo(model.get(key));
            default -> {
                byte[] to = key(random);
                boolean reversed = random.nextBoolean();
                int limit = 1 + random.nextInt(10);
                NavigableMap<byte[], String> range = Arrays.compareUnsigned(key, to) < 0
                        ? model.subMap(key, true, to, false)
                        : model.subMap(key, true, key, false);
                assertThat(store.range(key, to, reversed, limit, codec).stream()
                                .map(found -> Arrays.toString(found.key()) + found.value()))
                        .as("seed %d", seed)
                        .isEqualTo((reversed ? range.descendingMap() : range)
                                .entrySet().stream()
                                        .limit(limit)
                                        .map(entry -> Arrays.toString(entry.getKey()) + entry.getValue())
                                        .toList());
            }
        }
    }

    private static byte[] key(Random random) {
        byte[] key = new byte[1 + random.nextInt(3)];
        for (int i = 0; i < key.length; i++) {
            key[i] = ALPHABET[random.nextInt(ALPHABET.length)];
        }
        return key;
    }

    @Test
    void encodesAKeyOnceHoweverOftenItChanged() {
        CachedStore store = new CacheGroup(1 << 20).cache(new MemoryStore());
        for (int i = 0; i < 100; i++) {
            store.put(new byte[] {1}, codec, Integer.toString(i));
        }
        assertThat(store.changes()).extracting(Pair::value).containsExactly("99".getBytes(UTF_8));
        assertThat(codec.encoded).isEqualTo(1);
    }

    @Test
    void aKeyThatCameAndWentBetweenCommitsIsNoChange() {
        CachedStore store = new CacheGroup(1 << 20).cache(new MemoryStore());
        byte[] key = {1};
        assertThat(store.contains(key)).isFalse();
        store.put(key, codec, "a");
        store.delete(key);
        assertThat(store.changes()).isEmpty();
    }
}
