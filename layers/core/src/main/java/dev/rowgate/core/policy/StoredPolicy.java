package dev.rowgate.core.policy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.state.Documents;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A policy with each of its rules bound. */
record StoredPolicy(Policy policy, List<BoundRule> rules) {
    static List<StoredPolicy> all(Session session) {
        return Documents.POLICY.all(session).stream().map(StoredPolicy::restore).toList();
    }

    static Optional<StoredPolicy> find(Session session, String name) {
        return Documents.POLICY.find(session, Policy.key(name)).map(StoredPolicy::restore);
    }

    void save(Session session) {
        ObjectNode json = Json.object();
        json.set("policy", policy.toJson());
        json.putArray("dependencies")
                .addAll(rules.stream().map(BoundRule::dependencies).toList());
        Documents.POLICY.save(session, Policy.key(policy.name()), json);
    }

    private static StoredPolicy restore(JsonNode json) {
        Policy policy = Policy.fromJson(json.at("/policy/name").asText(), json.path("policy"), "");
        return new StoredPolicy(
                policy,
                IntStream.range(0, policy.rules().size())
                        .mapToObj(i -> BoundRule.restore(
                                policy.rules().get(i), json.path("dependencies").path(i)))
                        .toList());
    }
}
