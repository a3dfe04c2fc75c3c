package io.cmdp4j.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RandomStreamTest {
    @Property(seed = "1", tries = 50)
    void equalNamesGiveEqualNumbers(
            @ForAll long seed, @ForAll String purpose, @ForAll String product, @ForAll long index) {
        assertThat(RandomStream.of(seed, purpose, product, index).longs(8).toArray())
                .isEqualTo(
                        RandomStream.of(seed, purpose, product, index).longs(8).toArray());
    }

    @Test
    void namesThatDifferInAnyPartShareNoNumber() {
        List<Long> numbers = Stream.of(
                        RandomStream.of(1, "ab", "c", 0),
                        RandomStream.of(2, "ab", "c", 0),
                        RandomStream.of(0, "ab", "c", 1),
                        RandomStream.of(1, "ab", "c", 1),
                        RandomStream.of(1, "a", "bc", 0),
                        RandomStream.of(1, "c", "ab", 0),
                        RandomStream.of(1, "ba", "c", 0),
                        RandomStream.of(1, "ab", "d", 0))
                .flatMap(stream -> stream.longs(1000).boxed())
                .toList();

        assertThat(new HashSet<>(numbers)).hasSize(8000);
    }
}
