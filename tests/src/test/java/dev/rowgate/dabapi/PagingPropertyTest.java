package dev.rowgate.dabapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.lambda.http.Percent;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PagingPropertyTest extends DabTest {
    private static final long SEED = 16_044;
    private static final Map<String, List<String>> CHOICES = new TreeMap<>(Map.of(
            "n BIGINT", List.of("NULL", "-1", "0", "9007199254740992", "9007199254740993"),
            "s VARCHAR(9)", List.of("NULL", "''", "'a'", "'A'", "'\u00e1'", "'a+b'", "'z'"),
            "e ENUM('low','high','mid')", List.of("NULL", "'low'", "'high'", "'mid'"),
            "m SET('y','x')", List.of("NULL", "''", "'x'", "'y'", "'x,y'"),
            "f FLOAT", List.of("NULL", "1.1", "1234567.9", "1234567.8"),
            "d DATETIME(6)", List.of("NULL", "'2024-01-01 00:00:00.000001'", "'2024-01-01'", "'1999-12-31'"),
            "k BOOL NOT NULL", List.of("0", "1", "2"),
            "b VARBINARY(2)", List.of("NULL", "x''", "x'00'", "x'ff'")));
    private static final Map<String, String> FILTERS = new TreeMap<>(Map.of(
            "true", "TRUE",
            "n ne 0", "n <> 0",
            "n eq null or s gt 'a'", "n IS NULL OR s > 'a'",
            "not (d lt 2024-01-01T00:00:00Z)", "NOT (d < '2024-01-01')",
            "startswith(s,'a') and id ne 7", "s LIKE 'a%' AND id <> 7",
            "e in ('low','mid')", "e IN ('low', 'mid')"));

    private final Random random = new Random(SEED);

    @Test
    void followingNextLinkYieldsExactlyTheRowsOfTheEquivalentSql() {
        api.execute("CREATE TABLE t (id INT PRIMARY KEY, " + String.join(", ", CHOICES.keySet()) + ")");
        api.execute(IntStream.range(0, 60)
                .mapToObj(id -> CHOICES.values().stream()
                        .map(this::pick)
                        .collect(Collectors.joining(", ", "(" + id + ", ", ")")))
                .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
        publish("t");
        for (int round = 0; round < 150; round++) {
            List<String> fields = new ArrayList<>(Stream.concat(
                            Stream.of("id"), CHOICES.keySet().stream().map(column -> column.substring(0, 1)))
                    .toList());
            Collections.shuffle(fields, random);
            String order = fields.stream()
                    .limit(random.nextInt(1, 4))
                    .map(field -> field + pick(List.of("", " asc", " desc")))
                    .collect(Collectors.joining(", "));
            String filter = pick(List.copyOf(FILTERS.keySet()));
            List<String> pages = pages(
                    visitor,
                    "/api/t?$select=id&$first=" + random.nextInt(2, 12) + "&$orderby=" + order + "&$filter="
                            + Percent.encode(filter));
            assertThat(String.join(" ", pages))
                    .as("%s by %s", filter, order)
                    .isEqualTo(String.join(
                            " ",
                            api.query(
                                    "SELECT id FROM t WHERE " + FILTERS.get(filter) + " ORDER BY " + order + ", id")));
        }
    }

    /** By MySQL's own count of the index entries that it reads. */
    @ParameterizedTest
    @ValueSource(strings = {"id", "id desc", "n", "n desc, id desc"})
    void theLastPageCostsNoMoreThanTheFirst(String order) {
        api.execute(
                "CREATE TABLE big (id INT PRIMARY KEY, n INT, filler INT, KEY (n))",
                "SET cte_max_recursion_depth = 50000",
                "INSERT INTO big WITH RECURSIVE s (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM s WHERE i < 50000) SELECT i, NULLIF(i % 10, 0), i FROM s",
                "ANALYZE TABLE big");
        publish("big");
        String sorted = "/api/big?$orderby=" + order;
        assertThat(rowsReadBy(sorted + "&$first=50")).isBetween(50L, 60L);
        // With only a page or two left, MySQL prefers to read and sort them.
        for (int skipped : List.of(2_500, 24_980, 47_500, 49_900, 49_950)) {
            String cursor = visitor.get(sorted + "&$select=id&$first=" + skipped)
                    .text("/nextLink")
                    .split("after=")[1];
            assertThat(rowsReadBy(sorted + "&$first=50&$after=" + cursor))
                    .as("after %d", skipped)
                    .isBetween(50L, 210L);
        }
    }

    private long rowsReadBy(String target) {
        String fetches =
                "SELECT count_fetch FROM performance_schema.table_io_waits_summary_by_table WHERE object_schema = DATABASE() AND object_name = 'big'";
        long before = Long.parseLong(api.query(fetches).get(0));
        assertThat(visitor.get(target).at("/value")).hasSize(50);
        return Long.parseLong(api.query(fetches).get(0)) - before;
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
