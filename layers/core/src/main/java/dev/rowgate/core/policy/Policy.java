package dev.rowgate.core.policy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import java.util.List;
import java.util.Locale;

/** A security policy as an administrator wrote it. Names ignore case. */
public record Policy(String name, boolean enabled, boolean schemaBinding, boolean notForReplication, List<Rule> rules) {
    private static final int LONGEST_NAME = 200;

    public Policy {
        if (name.isBlank() || name.length() > LONGEST_NAME || name.chars().anyMatch(Character::isISOControl)) {
            throw Failure.invalid("invalid policy name: " + Failure.excerpt(name));
        }
    }

    /** Also takes what {@link #toJson} wrote, inside a reply. */
    public static Policy fromJson(String name, JsonNode json, String defaultSchema) {
        Members policy = new Members(
                json,
                "the policy",
                "enabled",
                "predicates",
                "schemaBinding",
                "notForReplication",
                "name",
                "server",
                "status",
                "msg");
        if (!policy.text("name").orElse(name).equalsIgnoreCase(name)) {
            throw Failure.invalid("the policy's name must be the one in the path");
        } else if (policy.get("predicates").isEmpty()) {
            throw policy.missing("predicates");
        }
        return new Policy(
                name,
                policy.flag("enabled").orElse(true),
                policy.flag("schemaBinding").orElse(true),
                policy.flag("notForReplication").orElse(false),
                policy.array("predicates").stream()
                        .map(rule -> Rule.fromJson(rule, defaultSchema))
                        .toList());
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("name", name)
                .put("enabled", enabled)
                .put("schemaBinding", schemaBinding)
                .put("notForReplication", notForReplication);
        json.putArray("predicates").addAll(rules.stream().map(Rule::toJson).toList());
        return json;
    }

    static String key(String name) {
        return name.toLowerCase(Locale.ROOT);
    }
}
