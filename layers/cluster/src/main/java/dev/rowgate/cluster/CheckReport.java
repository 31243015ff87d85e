package dev.rowgate.cluster;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.diagnose.ClusterState;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.report.Health;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What one run of the scheduled check found, for logs, metrics and alarms.
 *
 * @param concerns what needs a person, if it is still there at the next few checks
 * @param lag of the member that is furthest behind
 * @param repair the id of the operation that this check began
 * @param needsWorker whether an operation waits for somebody to call {@link ClusterAdmin#work}
 */
public record CheckReport(
        ClusterState state,
        Health health,
        List<String> concerns,
        Duration lag,
        boolean paused,
        Optional<String> repair,
        boolean needsWorker) {

    public boolean needsPerson() {
        return !concerns.isEmpty();
    }

    public boolean hasQuorum() {
        return health.status().startsWith("OK");
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object()
                .put("state", state.name())
                .put("status", health.status())
                .put("membersOnline", health.online())
                .put("faultTolerance", health.tolerance())
                .put("lagSeconds", lag.toMillis() / 1000.0)
                .put("paused", paused)
                .put("needsPerson", needsPerson());
        json.set("concerns", Json.tree(concerns));
        repair.ifPresent(id -> json.put("repair", id));
        return json;
    }
}
