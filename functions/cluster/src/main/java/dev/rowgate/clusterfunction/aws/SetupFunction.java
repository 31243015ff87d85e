package dev.rowgate.clusterfunction.aws;

import com.amazonaws.services.lambda.runtime.Context;
import com.amazonaws.services.lambda.runtime.RequestHandler;
import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.lambda.Environment;
import java.util.Map;
import java.util.Optional;

/**
 * The stack's custom resources, called by the CDK's provider framework: once with CloudFormation's event, and then
 * with that event and the first reply merged, until it says that it is complete. A throw fails the deployment.
 */
public final class SetupFunction implements RequestHandler<Map<String, Object>, Map<String, Object>> {
    private static final String BEGUN = "Begun";

    private final Environment environment;
    private final Optional<AwsCluster> cluster;

    public SetupFunction() {
        this.environment = Environment.ofProcess();
        this.cluster = AwsCluster.of(environment);
    }

    @Override
    public Map<String, Object> handleRequest(Map<String, Object> payload, Context context) {
        JsonNode event = Json.tree(payload);
        if (!event.has(BEGUN)) {
            // The id never changes, because CloudFormation follows a new id with a Delete.
            return Map.of("PhysicalResourceId", event.path("PhysicalResourceId").asText("rowgate"), BEGUN, true);
        }
        return Map.of("IsComplete", advance(event, context));
    }

    private boolean advance(JsonNode event, Context context) {
        // The cluster is not dissolved, so its volumes can be restored as they are.
        if (event.required("RequestType").asText().equals("Delete")) {
            return true;
        }
        JsonNode properties = event.required("ResourceProperties");
        String type = event.required("ResourceType").asText();
        return switch (type) {
            case "Custom::RowgateInstallation" -> new Installation(environment, event, context).advance(cluster);
            case "Custom::RowgateMemberGuard" -> {
                new MemberGuard(cluster.orElseThrow(), environment.clock())
                        .admit(
                                properties.required("Members"),
                                properties.required("Origin").asText());
                yield true;
            }
            default -> throw new IllegalArgumentException("Unknown resource type " + type);
        };
    }
}
