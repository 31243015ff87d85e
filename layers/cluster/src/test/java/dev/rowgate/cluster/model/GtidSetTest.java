package dev.rowgate.cluster.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class GtidSetTest {
    private static final List<String> SOURCES = List.of("a", "a:tag", "b");

    @Test
    void readsWhatAServerPrints() {
        GtidSet set = GtidSet.parse("AA:1-3:4-5:9:nightly:1-2,\nbb:7");

        assertThat(set).hasToString("aa:1-5:9,aa:nightly:1-2,bb:7");
        assertThat(set.size()).isEqualTo(9);
        assertThat(set.from("aa")).hasToString("aa:1-5:9,aa:nightly:1-2");
        assertThat(GtidSet.parse("")).isEqualTo(GtidSet.EMPTY);
    }

    @Test
    void aTaggedTransactionIsNotTheUntaggedOneOfTheSameNumber() {
        assertThat(GtidSet.parse("aa:1-9").contains(GtidSet.parse("aa:nightly:1")))
                .isFalse();
    }

    @Test
    void agreesWithPlainSets() {
        Random random = new Random(3);
        for (int round = 0; round < 2_000; round++) {
            Set<String> left = randomIds(random);
            Set<String> right = randomIds(random);
            GtidSet a = of(left.stream());
            GtidSet b = of(right.stream());

            assertThat(a.union(b)).isEqualTo(of(Stream.concat(left.stream(), right.stream())));
            assertThat(a.minus(b)).isEqualTo(of(left.stream().filter(id -> !right.contains(id))));
            assertThat(a.intersection(b)).isEqualTo(of(left.stream().filter(right::contains)));
            assertThat(a.contains(b)).isEqualTo(left.containsAll(right));
            assertThat(a.size()).isEqualTo(left.size());
            assertThat(GtidSet.parse(a.toString())).isEqualTo(a);
        }
    }

    private static Set<String> randomIds(Random random) {
        return Stream.generate(() -> SOURCES.get(random.nextInt(SOURCES.size())) + ":" + (1 + random.nextInt(12)))
                .limit(random.nextInt(60))
                .collect(Collectors.toSet());
    }

    private static GtidSet of(Stream<String> ids) {
        return GtidSet.parse(ids.collect(Collectors.joining(",")));
    }
}
