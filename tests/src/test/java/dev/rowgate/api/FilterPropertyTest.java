package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.http.Percent;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Reply;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Random filters select the rows that a plain model of three-valued logic does, and damaged ones fail cleanly. */
class FilterPropertyTest extends ApiTest {
    private static final long SEED = 7_451;
    private static final List<String> TEXTS =
            List.of("", "a", "A", "ab", "it's", "q\"q", "\\", "%", "_", "a,b)", "\u00e9");

    private record Item(int id, Integer n, String s) {}

    /** The model answers null for unknown. */
    private record Filter(String text, Function<Item, Boolean> model) {}

    private final Random random = new Random(SEED);
    private final List<Item> items = IntStream.range(0, 40)
            .mapToObj(id -> new Item(
                    id,
                    random.nextInt(5) == 0 ? null : random.nextInt(-3, 4),
                    random.nextInt(5) == 0 ? null : pick(TEXTS)))
            .toList();

    @BeforeEach
    void createTable() {
        api.execute("CREATE TABLE t (id INT PRIMARY KEY, n INT, s VARCHAR(9) COLLATE utf8mb4_0900_bin)");
        ArrayNode rows = Json.array();
        items.forEach(
                item -> rows.addObject().put("id", item.id()).put("n", item.n()).put("s", item.s()));
        admin.put("/tables/t/rows", rows).counts(items.size());
    }

    @Test
    void aFilterSelectsWhatTheModelDoes() {
        for (int i = 0; i < 400; i++) {
            Filter filter = filter(4);
            List<String> expected = items.stream()
                    .filter(item -> Boolean.TRUE.equals(filter.model().apply(item)))
                    .map(item -> "" + item.id())
                    .toList();
            assertThat(read(filter.text()).column("id")).as(filter.text()).isEqualTo(expected);
        }
    }

    @Test
    void aDamagedFilterIsNeverAServerError() {
        String noise = "(),'\"`\\.-+e1 {}x;";
        int refused = 0;
        for (int i = 0; i < 600; i++) {
            StringBuilder text = new StringBuilder(filter(2).text());
            int at = random.nextInt(text.length());
            text.replace(at, at + random.nextInt(3), "" + noise.charAt(random.nextInt(noise.length())));
            Reply reply = read(text.toString());
            if (reply.status() != 200) {
                assertThat(reply.refused(400).text("/msg"))
                        .as(text.toString())
                        .containsPattern("position \\d+|column|symbol|comparison");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(300);
    }

    private Reply read(String filter) {
        return admin.get("/tables/t/rows?sort=id&filter=" + Percent.encode(filter));
    }

    private Filter filter(int depth) {
        int choice = random.nextInt(depth == 0 ? 4 : 8);
        String text = pick(TEXTS);
        if (choice == 0) {
            int number = random.nextInt(-3, 4);
            String operator = pick(List.of("EQ", "LT", "LE", "GT", "GE"));
            return new Filter(
                    call(operator, "n", "" + number),
                    item -> item.n() == null ? null : holds(operator, item.n().compareTo(number)));
        } else if (choice == 1) {
            return new Filter(
                    call("EQ", quoted(text), "`s`"),
                    item -> item.s() == null ? null : item.s().equals(text));
        } else if (choice == 2) {
            return new Filter(
                    call("HAS", "S", quoted(text)),
                    item -> item.s() == null ? null : item.s().contains(text));
        } else if (choice == 3) {
            return new Filter(call("EQ", "n", ".nil"), item -> item.n() == null);
        } else if (choice == 4) {
            Filter inner = filter(depth - 1);
            return new Filter(call("NOT", inner.text()), inner.model().andThen(truth -> truth == null ? null : !truth));
        }
        Boolean decisive = random.nextBoolean();
        List<Filter> terms = Stream.generate(() -> filter(depth - 1))
                .limit(random.nextInt(2, 4))
                .toList();
        return new Filter(
                call(decisive ? "OR" : "AND", terms.stream().map(Filter::text).toArray(String[]::new)), item -> {
                    List<Boolean> truths =
                            terms.stream().map(term -> term.model().apply(item)).toList();
                    return truths.contains(decisive)
                            ? decisive
                            : truths.contains(null) ? null : Boolean.valueOf(!decisive);
                });
    }

    private static Boolean holds(String operator, int sign) {
        return sign == 0 ? operator.contains("E") : operator.startsWith(sign < 0 ? "L" : "G");
    }

    private String call(String operator, String... operands) {
        String name = random.nextBoolean() ? operator : operator.toLowerCase(Locale.ROOT);
        return name + pick(List.of("(", " ( ")) + String.join(pick(List.of(",", " , ")), operands) + ")";
    }

    private String quoted(String text) {
        return random.nextBoolean()
                ? "'" + text.replace("'", "''") + "'"
                : TextNode.valueOf(text).toString();
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
