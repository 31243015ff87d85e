package dev.rowgate.clusterfunction;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import dev.rowgate.cluster.CheckReport;
import dev.rowgate.lambda.Environment;
import java.util.Map;

/** The scheduled check. It ignores its event, and logs and returns what it found. */
public final class CheckFunction implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private final TaskLog log;
    private final ClusterServices cluster;

    public CheckFunction() {
        this(Environment.ofProcess());
    }

    public CheckFunction(Environment environment) {
        this(environment, ClusterServices.required(environment));
    }

    public CheckFunction(Environment environment, ClusterServices cluster) {
        this.log = new TaskLog(environment);
        this.cluster = cluster;
    }

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        CheckReport report = cluster.admin().check();
        Map<String, Object> reply = log.write(context, "log.cluster.check", report.toJson());
        if (report.needsWorker()) {
            cluster.startWorker().run();
        }
        return reply;
    }
}
