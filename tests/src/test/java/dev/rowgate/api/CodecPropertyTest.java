package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.testing.ApiTest;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Whatever is written comes back the same, for random values of each type. */
class CodecPropertyTest extends ApiTest {
    private static final long SEED = 20_260_214;
    private static final int ROWS = 400;
    private static final JsonNodeFactory JSON = JsonNodeFactory.instance;
    private static final int[] AWKWARD = "'\"\\`%_?;\0\n\r\t\u001a {}\u00e9\u2028\uFEFF\uD83D\uDE00a"
            .codePoints()
            .toArray();

    private final Random random = new Random(SEED);

    @Test
    void randomValuesSurviveARoundTrip() {
        Map<String, Supplier<JsonNode>> types = new LinkedHashMap<>();
        types.put("BIGINT", () -> JSON.numberNode(random.nextLong()));
        types.put("BIGINT UNSIGNED", () -> JSON.numberNode(new BigInteger(64, random)));
        types.put("BIT(37)", () -> JSON.numberNode(new BigInteger(37, random)));
        types.put(
                "DECIMAL(65,30)",
                () -> JSON.numberNode(new BigDecimal(new BigInteger(random.nextInt(215), random), 30).negate()));
        types.put("DOUBLE", () -> JSON.numberNode(finiteDouble()));
        types.put("FLOAT", () -> JSON.numberNode(finiteFloat()));
        types.put("TEXT", () -> JSON.textNode(text()));
        types.put(
                "BLOB",
                () -> JSON.textNode(Base64.getEncoder().encodeToString(new BigInteger(900, random).toByteArray())));
        types.put(
                "DATETIME(6)",
                () -> JSON.textNode(Instant.ofEpochSecond(
                                random.nextLong(-30_000_000_000L, 250_000_000_000L), random.nextInt(1_000_000) * 1_000L)
                        .toString()));
        types.put("JSON", () -> Json.array().add(text()).add(random.nextLong()));
        types.put(
                "JSON NULL", () -> Json.array().add(random.nextDouble() * 1_000).add(finiteDouble()));
        types.put(
                "POINT",
                () -> Json.object()
                        .put("type", "Point")
                        .set(
                                "coordinates",
                                Json.array().add(random.nextGaussian()).add(random.nextDouble() * 1e7)));
        List<String> names = List.copyOf(types.keySet());
        api.execute(names.stream()
                .map(type -> Sql.quote(type) + " " + type)
                .collect(Collectors.joining(", ", "CREATE TABLE t (id INT PRIMARY KEY, ", ")")));

        ArrayNode sent = Json.array();
        for (int id = 0; id < ROWS; id++) {
            ObjectNode row = sent.addObject().put("id", id);
            types.forEach((type, value) -> row.set(type, random.nextInt(10) == 0 ? JSON.nullNode() : value.get()));
        }
        admin.put("/tables/t/rows", sent).counts(ROWS);

        JsonNode returned = admin.get("/tables/t/rows?sort=id").counts(ROWS).at("/rows");
        for (int id = 0; id < ROWS; id++) {
            for (String type : names) {
                assertThat(meaning(type, returned.get(id).get(type)))
                        .as("%s in row %d", type, id)
                        .isEqualTo(meaning(type, sent.get(id).get(type)));
            }
        }
    }

    /** One value has several spellings. */
    private static Object meaning(String type, JsonNode value) {
        if (value.isContainerNode()) {
            return value.valueStream().map(part -> meaning(type, part)).toList();
        } else if (!value.isNumber()) {
            return type.startsWith("DATETIME") && !value.isNull() ? Instant.parse(value.asText()) : value;
        } else if (type.equals("FLOAT")) {
            return Float.parseFloat(value.asText());
        }
        boolean approximate = type.equals("DOUBLE") || type.equals("POINT") || type.equals("JSON NULL");
        return approximate
                ? Double.valueOf(value.asText())
                : value.decimalValue().stripTrailingZeros();
    }

    private String text() {
        int[] points = random.ints(random.nextInt(20), 0, AWKWARD.length)
                .map(i -> AWKWARD[i])
                .toArray();
        return new String(points, 0, points.length);
    }

    private double finiteDouble() {
        double value = Double.longBitsToDouble(random.nextLong());
        return Double.isFinite(value) ? value : 0;
    }

    private float finiteFloat() {
        float value = Float.intBitsToFloat(random.nextInt());
        return Float.isFinite(value) ? value : 0;
    }
}
