package dev.rowgate.clusterfunction.aws;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Platform;
import dev.rowgate.cluster.model.Words;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * Stops a deployment that would take more than one member out, before CloudFormation has touched any.
 *
 * <p>It compares with what it last let through, and not with the event's old properties. The rollback of a refused
 * change arrives as that change reversed, and must pass.
 */
record MemberGuard(AwsCluster cluster, Clock clock) {
    private static final String KEY = "deployed-members";
    private static final Duration ROLLBACK_TIME = Duration.ofHours(2);

    /** @param members a fingerprint of each member's instance, by its address */
    void admit(JsonNode members, String origin) {
        JsonNode last = cluster.store()
                .read(KEY)
                .<JsonNode>map(document -> Json.parseObject(document.text()))
                .orElseGet(() -> Json.object().put("origin", origin));
        if (!last.path("origin").asText().equals(origin)) {
            throw ClusterException.refused("restoreSnapshot cannot change, since that would replace a member's data."
                    + " Restore into a new stack, and leave the setting there as it was.");
        }
        if (members.equals(last.path("members"))) {
            return;
        }
        boolean rollback = members.equals(last.path("before"))
                && clock.millis() < last.path("at").asLong() + ROLLBACK_TIME.toMillis();
        if (!rollback) {
            requireSafe(last.path("members"), members);
        }
        ObjectNode next = Json.object().put("origin", origin).put("at", clock.millis());
        next.set("members", members);
        // A rollback has none of its own, or a second try at the same change would pass unchecked.
        if (!rollback && last.has("members")) {
            next.set("before", last.get("members"));
        }
        cluster.store().overwrite(KEY, next.toString());
    }

    private void requireSafe(JsonNode old, JsonNode wanted) {
        List<Address> changed = wanted.properties().stream()
                .filter(member ->
                        old.has(member.getKey()) && !old.path(member.getKey()).equals(member.getValue()))
                .map(Map.Entry::getKey)
                .map(Address::parse)
                .sorted()
                .toList();
        if (changed.size() > 1) {
            throw ClusterException.refused("This would restart " + Words.list(changed)
                    + " together. Change one member in each deployment, as with -c member1.instanceType=...");
        }
        if (changed.isEmpty()) {
            return;
        }
        Address member = changed.get(0);
        if (old.size() != wanted.size()) {
            throw ClusterException.refused("Change " + member + " and memberCount in separate deployments.");
        }
        // A member that is out already can be replaced whatever the others do. That is how it is repaired.
        if (cluster.platform().servers().getOrDefault(member, Platform.Power.DOWN) == Platform.Power.DOWN) {
            return;
        }
        List<Address> absent = Roster.of(cluster.admin()).absent();
        if (!absent.isEmpty() && !absent.contains(member)) {
            throw ClusterException.refused(
                    member + " cannot be spared until " + Words.list(absent) + " is ONLINE again.");
        }
    }
}
