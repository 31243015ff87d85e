package dev.rowgate.clusterfunction;

import com.amazonaws.services.lambda.runtime.Context;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.lambda.Environment;
import java.time.temporal.ChronoUnit;
import java.util.Map;

/** Log entries, shaped like those of requests, for invocations that no request caused. */
public record TaskLog(Environment environment) {
    private static final ObjectMapper MAPPER = new ObjectMapper();

    /** Returns the findings in a form that the Lambda runtime can serialise. */
    public Map<String, Object> write(Context context, String message, ObjectNode findings) {
        ObjectNode entry = MAPPER.createObjectNode()
                .put(
                        "time",
                        environment
                                .clock()
                                .instant()
                                .truncatedTo(ChronoUnit.MILLIS)
                                .toString())
                .put("id", environment.settings().serverId())
                .put("requestId", context.getAwsRequestId())
                .put("class", "cluster")
                .put("msg", message);
        environment.log().accept(entry.set("args", findings).toString());
        return MAPPER.convertValue(findings, new TypeReference<>() {});
    }
}
