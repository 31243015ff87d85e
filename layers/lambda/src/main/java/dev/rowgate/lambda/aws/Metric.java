package dev.rowgate.lambda.aws;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.Environment;
import java.util.EnumMap;
import java.util.Map;

/** What the functions measure, and the stack's alarms and dashboard read. */
public enum Metric {
    LATENCY("Latency", "Milliseconds"),
    SERVER_ERRORS("ServerErrors", "Count"),
    CHECKS("Checks", "Count"),
    MEMBERS_ONLINE("MembersOnline", "Count"),
    FAULT_TOLERANCE("FaultTolerance", "Count"),
    QUORUM("Quorum", "Count"),
    NEEDS_PERSON("NeedsPerson", "Count"),
    LAG("Lag", "Seconds");

    public static final String NAMESPACE = "Rowgate";
    public static final String DEPLOYMENT = "Deployment";
    public static final String FUNCTION = "Function";

    private final String label;
    private final String unit;

    Metric(String label, String unit) {
        this.label = label;
        this.unit = unit;
    }

    public String label() {
        return label;
    }

    /** Logs one line in the embedded metric format, from which CloudWatch takes the values with no call to it. */
    public static void publish(
            Environment environment, String function, ObjectNode details, Map<Metric, Number> values) {
        ObjectNode line = details.deepCopy()
                .put(DEPLOYMENT, environment.settings().serverName())
                .put(FUNCTION, function);
        ObjectNode directive = line.putObject("_aws")
                .put("Timestamp", environment.clock().millis())
                .putArray("CloudWatchMetrics")
                .addObject()
                .put("Namespace", NAMESPACE);
        directive.set(
                "Dimensions", Json.array().add(Json.array().add(DEPLOYMENT).add(FUNCTION)));
        ArrayNode declared = directive.putArray("Metrics");
        new EnumMap<>(values).forEach((metric, value) -> {
            declared.addObject().put("Name", metric.label).put("Unit", metric.unit);
            line.put(metric.label, value.doubleValue());
        });
        environment.log().accept(line.toString());
    }
}
