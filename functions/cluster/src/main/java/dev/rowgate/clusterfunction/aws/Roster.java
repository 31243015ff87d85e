package dev.rowgate.clusterfunction.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.ClusterAdmin;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import java.util.List;
import java.util.function.Predicate;

/** The members by their state, as the status report gives them. */
record Roster(List<Address> online, List<Address> absent, List<Address> writable) {
    static Roster of(ClusterAdmin admin) {
        JsonNode members = admin.status(0).path("defaultReplicaSet").path("topology");
        Predicate<JsonNode> isOnline = member -> member.path("status").asText().equals("ONLINE");
        return new Roster(
                addresses(members, isOnline),
                addresses(members, isOnline.negate()),
                addresses(
                        members,
                        isOnline.and(member -> member.path("mode").asText().equals("R/W"))));
    }

    Address primary() {
        return writable.stream()
                .findFirst()
                .orElseThrow(() -> ClusterException.unavailable("No member takes writes just now."));
    }

    private static List<Address> addresses(JsonNode members, Predicate<JsonNode> test) {
        return members.valueStream()
                .filter(test)
                .map(member -> Address.parse(member.path("address").asText()))
                .toList();
    }
}
