package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.step.Step;
import java.util.List;

/**
 * What an operation will do, worked out before anything changes.
 *
 * @param losses what would be destroyed or put at risk
 * @param result the operation's reply once its steps are done
 * @param needsForce whether the losses are not yet covered by an option that asks for them
 */
public record Plan(List<Step> steps, List<String> losses, JsonNode result, boolean needsForce) {
    static Plan of(List<? extends Step> steps, String message) {
        return of(steps, Json.object().put("message", message));
    }

    static Plan of(List<? extends Step> steps, JsonNode result) {
        return new Plan(List.copyOf(steps), List.of(), result, false);
    }

    static Plan nothing(String message) {
        return of(List.of(), message);
    }

    /** For losses that the request has already asked for by name. */
    Plan losing(List<String> agreed) {
        return new Plan(steps, agreed, result, false);
    }

    Plan onlyByForce(List<String> risks) {
        return new Plan(steps, risks, result, !risks.isEmpty());
    }
}
