package io.hamilton.streams.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class StoreKeyTest {

    @Provide
    Arbitrary<List<String>> texts() {
        return Arbitraries.strings()
                .withChars('\0', '\u0001', 'a', 'ÿ')
                .ofMaxLength(2)
                .list()
                .ofMaxSize(3);
    }

    @Property(seed = "1")
    void keysSortPartByPart(@ForAll("texts") List<String> a, @ForAll("texts") List<String> b) {
        assertThat(Integer.signum(StoreKey.of(a.toArray()).compareTo(StoreKey.of(b.toArray()))))
                .isEqualTo(Integer.signum(Arrays.compare(a.toArray(String[]::new), b.toArray(String[]::new))));
    }

    @Property(seed = "1")
    void aPrefixCoversExactlyTheKeysThatStartWithItsParts(
            @ForAll("texts") List<String> prefix, @ForAll("texts") List<String> parts) {
        KeyRange range = KeyRange.prefix(prefix.toArray());
        byte[] key = StoreKey.of(parts.toArray()).toBytes();
        assertThat(Arrays.compareUnsigned(range.lowerBound(), key) <= 0
                        && Arrays.compareUnsigned(key, range.upperBound()) < 0)
                .isEqualTo(parts.size() >= prefix.size()
                        && parts.subList(0, prefix.size()).equals(prefix));
    }

    @Property(seed = "1")
    void numbersSortByValueAndPartsReadBack(@ForAll long a, @ForAll long b, @ForAll byte[] bytes) {
        assertThat(Integer.signum(StoreKey.of(a).compareTo(StoreKey.of(b)))).isEqualTo(Long.compare(a, b));
        StoreKey key = StoreKey.of(bytes, a, "x\0y");
        assertThat(key.size()).isEqualTo(3);
        assertThat(key.bytes(0)).isEqualTo(bytes);
        assertThat(key.number(1)).isEqualTo(a);
        assertThat(key.dropFirst(2).text(0)).isEqualTo("x\0y");
    }
}
