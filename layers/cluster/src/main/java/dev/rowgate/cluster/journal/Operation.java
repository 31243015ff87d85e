package dev.rowgate.cluster.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.plan.Plan;
import dev.rowgate.cluster.plan.Request;
import dev.rowgate.cluster.step.Step;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.UUID;

/**
 * An entry of the journal.
 *
 * @param id sorts by time
 * @param request with its passwords blanked
 * @param descriptions one for each step
 * @param steps dropped once the operation has ended, and with them any sealed password
 * @param attempt counts repairs that follow a failed one; 1 otherwise
 */
public record Operation(
        String id,
        Request request,
        String requestedBy,
        long createdAt,
        List<String> descriptions,
        List<Step> steps,
        List<String> losses,
        JsonNode result,
        int attempt,
        Run run) {

    private static final DateTimeFormatter ID_TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd-HHmmssSSS", Locale.ROOT).withZone(ZoneOffset.UTC);

    public static Operation pending(Request request, String requestedBy, Plan plan, int attempt, Instant now) {
        return new Operation(
                ID_TIME.format(now) + "-" + UUID.randomUUID().toString().substring(0, 8),
                request.withoutPasswords(),
                requestedBy,
                now.toEpochMilli(),
                plan.steps().stream().map(Step::describe).toList(),
                plan.steps(),
                plan.losses(),
                plan.result(),
                attempt,
                Run.pending(now.toEpochMilli()));
    }

    public Operation with(Run next) {
        return new Operation(
                id,
                request,
                requestedBy,
                createdAt,
                descriptions,
                next.hasEnded() ? List.of() : steps,
                losses,
                result,
                attempt,
                next);
    }

    /** Such as {@code addInstance db-2:3306}. */
    public String title() {
        JsonNode repairs = request.options().path("repairs");
        String subject = request.instance() != null
                ? request.instance().toString()
                : Words.list(repairs.valueStream().map(JsonNode::asText).toList());
        return (request.operation() + " " + subject).strip();
    }

    public boolean hasEnded() {
        return run.hasEnded();
    }

    public boolean hasFailed() {
        return run.state() == Run.State.FAILED;
    }

    /** The operation as callers see it. */
    public ObjectNode toJson() {
        ObjectNode json =
                Json.object().put("id", id).put("state", run.state().toString()).put("operation", request.operation());
        if (request.instance() != null) {
            json.put("instance", request.instance().toString());
        }
        json.set("options", request.options());
        json.put("requestedBy", requestedBy)
                .put("createdAt", Instant.ofEpochMilli(createdAt).toString())
                .put("updatedAt", Instant.ofEpochMilli(run.updatedAt()).toString());
        json.putObject("progress")
                .put("stepsDone", run.done())
                .put("stepsTotal", descriptions.size())
                .setAll(run.progress());
        ArrayNode shown = json.putArray("steps");
        for (int i = 0; i < descriptions.size(); i++) {
            shown.addObject().put("description", descriptions.get(i)).put("state", stateOfStep(i));
        }
        if (!losses.isEmpty()) {
            json.set("losses", Json.tree(losses));
        }
        if (hasFailed()) {
            json.put("error", run.error());
        } else if (hasEnded()) {
            json.set("result", request.isDryRun() && !descriptions.isEmpty() ? dryRunResult() : result);
        }
        return json;
    }

    private JsonNode dryRunResult() {
        return Json.object()
                .put("message", "This was a dry run. Nothing has changed.")
                .set("steps", Json.tree(descriptions));
    }

    private String stateOfStep(int index) {
        if (request.isDryRun()) {
            return "planned";
        }
        if (index < run.done()) {
            return Run.State.SUCCEEDED.toString();
        }
        if (index == run.done()) {
            return run.state().toString();
        }
        return hasEnded() ? "skipped" : Run.State.PENDING.toString();
    }
}
