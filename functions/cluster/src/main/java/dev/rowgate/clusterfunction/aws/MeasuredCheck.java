package dev.rowgate.clusterfunction.aws;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.clusterfunction.CheckFunction;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.aws.Metric;
import java.util.Map;

/** The scheduled check, with what it found as the metrics that the alarms watch. */
public final class MeasuredCheck implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private final Environment environment = Environment.ofProcess();
    private final CheckFunction check = new CheckFunction(environment);

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> event, Context context) {
        Map<String, Object> reply = check.handleRequest(event, context);
        JsonNode found = Json.tree(reply);
        Metric.publish(
                environment,
                context.getFunctionName(),
                Json.object().put("requestId", context.getAwsRequestId()),
                Map.of(
                        Metric.CHECKS,
                        1,
                        Metric.MEMBERS_ONLINE,
                        found.required("membersOnline").asInt(),
                        Metric.FAULT_TOLERANCE,
                        found.required("faultTolerance").asInt(),
                        Metric.QUORUM,
                        found.required("status").asText().startsWith("OK") ? 1 : 0,
                        Metric.NEEDS_PERSON,
                        found.required("needsPerson").asBoolean() ? 1 : 0,
                        Metric.LAG,
                        found.required("lagSeconds").asDouble()));
        return reply;
    }
}
