package dev.rowgate.cluster;

import dev.rowgate.cluster.metadata.Topology;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.plan.Request;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The cluster that a deployment wants. {@link ClusterAdmin#converge} gets there one ordinary operation at a time: it
 * creates the cluster, adds what is missing and then removes what is too much. It never overwrites data.
 *
 * @param requestedBy names this attempt in the journal; after one of its operations has failed, a retry needs a new name
 */
public record Formation(String name, List<Address> members, String requestedBy) {
    /** Empty if there is nothing left to do. */
    Optional<Request> next(Observation seen) {
        if (seen.cluster().isEmpty()) {
            return Optional.of(creation(seen));
        }
        Topology cluster = seen.requireCluster();
        seen.requireGroup();
        Optional<Request> addition = members.stream()
                .filter(member -> !cluster.includes(member))
                .findFirst()
                .map(member ->
                        Request.of("addInstance", seen.requireAnswer(member).address(), Map.of()));
        return addition.or(() -> cluster.addresses().stream()
                .filter(member -> !members.contains(member))
                .findFirst()
                .map(member -> Request.of(
                        "removeInstance",
                        member,
                        Map.of("force", seen.silence(member).isDown()))));
    }

    /** Every server must answer first: one that is silent may be the one with the data. */
    private Request creation(Observation seen) {
        List<Answer> servers = members.stream().map(seen::requireAnswer).toList();
        List<Answer> withData =
                servers.stream().filter(server -> !server.isBlank()).toList();
        if (withData.size() > 1) {
            throw ClusterException.refused(
                    Words.list(withData.stream().map(Answer::address).toList())
                            + " all hold data and belong to no cluster. Choose one with createCluster.");
        }
        Answer seed = withData.isEmpty() ? servers.get(0) : withData.get(0);
        return Request.of(
                "createCluster",
                seed.address(),
                Map.of("name", name, "gtidSetIsComplete", seed.isBlank(), "adoptFromGR", seed.isActive()));
    }
}
