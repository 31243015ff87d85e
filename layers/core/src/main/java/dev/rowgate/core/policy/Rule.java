package dev.rowgate.core.policy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** One predicate of a policy, as an administrator wrote it. It applies at one moment, or at every blocking one. */
public record Rule(TableName table, String expression, Set<Moment> moments) {
    public static Rule fromJson(JsonNode json, String defaultSchema) {
        Members rule = new Members(json, "a predicate", "type", "table", "expression", "when");
        Optional<String> when = rule.text("when").filter(text -> !text.isBlank());
        String type = rule.requiredText("type");
        Set<Moment> moments = switch (type.toLowerCase(Locale.ROOT)) {
            case "filter" -> Set.of(Moment.FILTER);
            case "block" -> when.map(Rule::block).orElse(Moment.EVERY_BLOCK);
            default -> throw Failure.invalid("a predicate's type must be filter or block: " + Failure.excerpt(type));
        };
        if (when.isPresent() && moments.contains(Moment.FILTER)) {
            throw Failure.invalid("only a block predicate can have when");
        }
        return new Rule(
                TableName.parse(rule.requiredText("table"), defaultSchema), rule.requiredText("expression"), moments);
    }

    public ObjectNode toJson() {
        boolean filter = moments.contains(Moment.FILTER);
        ObjectNode json = Json.object()
                .put("type", filter ? "filter" : "block")
                .put("table", table.toParsable())
                .put("expression", expression);
        return filter || moments.size() > 1
                ? json
                : json.put("when", moments.iterator().next().label());
    }

    boolean hasSamePlace(Rule other) {
        return table.equals(other.table) && moments.equals(other.moments);
    }

    private static Set<Moment> block(String when) {
        return Set.of(Moment.EVERY_BLOCK.stream()
                .filter(moment -> moment.label().equalsIgnoreCase(when.strip().replaceAll("[\\s_]+", " ")))
                .findFirst()
                .orElseThrow(() ->
                        Failure.invalid("when must be AFTER INSERT, AFTER UPDATE, BEFORE UPDATE or BEFORE DELETE: "
                                + Failure.excerpt(when))));
    }
}
