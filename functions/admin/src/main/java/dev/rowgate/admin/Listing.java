package dev.rowgate.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.json.Json;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.http.Response;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/** A page of one of the administrative lists, where {@code start} counts from 0. */
final class Listing {
    private Listing() {}

    static <T> Response of(Call call, String kind, List<T> all, Function<T, JsonNode> describe) {
        long start = call.query().number("start", 0).orElse(0);
        OptionalLong limit = call.query().number("limit", 1);
        ArrayNode items = Json.array()
                .addAll(all.stream()
                        .skip(start)
                        .limit(limit.orElse(Long.MAX_VALUE))
                        .map(describe)
                        .toList());
        ObjectNode reply =
                Json.object().put("start", start).put("limit", limit.orElse(0)).put("count", items.size());
        return Envelope.ok(call, kind, reply.set("items", items));
    }
}
