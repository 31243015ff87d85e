package dev.rowgate.clusterfunction;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.journal.Operation;
import dev.rowgate.lambda.Environment;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Carries the unfinished operation forward, and hands over to another invocation before its time is up. */
public final class WorkerFunction implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    /** For a statement that has already begun, such as a join, to come back. */
    private static final Duration RESERVE = Duration.ofSeconds(150);

    private final TaskLog log;
    private final ClusterServices cluster;

    public WorkerFunction() {
        this(Environment.ofProcess());
    }

    public WorkerFunction(Environment environment) {
        this(environment, ClusterServices.required(environment));
    }

    public WorkerFunction(Environment environment, ClusterServices cluster) {
        this.log = new TaskLog(environment);
        this.cluster = cluster;
    }

    /** The event is ignored: the journal says what there is to do. */
    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        Optional<Operation> worked = cluster.admin()
                .work(Duration.ofMillis(context.getRemainingTimeInMillis()).minus(RESERVE));
        if (worked.isEmpty()) {
            return Map.of();
        }
        ObjectNode summary = worked.get()
                .toJson()
                .retain("id", "operation", "instance", "requestedBy", "state", "progress", "error");
        Map<String, Object> reply = log.write(context, "log.cluster.operation", summary);
        if (!worked.get().hasEnded()) {
            cluster.startWorker().run();
        }
        return reply;
    }
}
