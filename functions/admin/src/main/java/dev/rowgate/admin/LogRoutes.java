package dev.rowgate.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.admin.log.LogFilter;
import dev.rowgate.admin.log.LogStore;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.state.Logger;
import dev.rowgate.core.state.Preferences;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** {@code /admin/loggers}, which switches classes of entry on every instance, and the log itself. */
record LogRoutes(LogStore store) {
    private static final int MOST_KEPT = 1_000;

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of("GET /admin/loggers", call -> status(call, preferences(call))),
                Endpoint.of("POST,PUT /admin/loggers", this::change),
                Endpoint.of("DELETE /admin/loggers", this::prune).taking("keep"),
                Endpoint.of("GET /services/admin/log", this::read)
                        .taking("tail", "session", "class", "msg", "since", "until"));
    }

    private Response change(Call call) {
        call.caller().require(Permission.SERVER_ADMIN);
        Members body =
                new Members(call.request().json(), "the body", "loggers", "keep", "file", "server", "status", "msg");
        Map<Logger, Boolean> switches = new EnumMap<>(Logger.class);
        for (Map.Entry<String, JsonNode> field :
                body.object("loggers").orElseGet(Json::object).properties()) {
            Logger logger = Logger.named(field.getKey());
            if (!field.getValue().isBoolean()) {
                throw Failure.invalid("logger " + logger + " must be true or false");
            } else if (logger == Logger.SERVER && !field.getValue().booleanValue()) {
                throw Failure.invalid("logger SERVER cannot be turned off");
            }
            switches.put(logger, field.getValue().booleanValue());
        }
        Optional<Integer> keep = body.integer("keep", 1, MOST_KEPT);
        return status(
                call,
                Preferences.change(
                        call.services().state(),
                        call.deadline(),
                        old -> new Preferences(
                                Stream.of(Logger.values())
                                        .filter(logger -> switches.getOrDefault(
                                                logger, old.loggers().contains(logger)))
                                        .collect(Collectors.toSet()),
                                keep.orElse(old.logsKept()),
                                old.serviceCacheItems(),
                                old.assetCacheBytes())));
    }

    private Response prune(Call call) {
        int usual = preferences(call).logsKept();
        return Envelope.count(call, store.prune((int)
                Math.min(MOST_KEPT, call.query().number("keep", 0).orElse(usual))));
    }

    private Response read(Call call) {
        call.caller().require(Permission.ROOT);
        List<JsonNode> entries =
                LogFilter.of(call.query(), call.environment().clock().instant()).read(store, call.deadline());
        String accept = call.request().header("Accept").orElse("*/*");
        if (accept.contains("json") || accept.contains("*/*")) {
            return Envelope.ok(
                    call,
                    "log.lines",
                    Json.object()
                            .set(
                                    "lines",
                                    Json.array(entries.stream()
                                            .map(JsonNode::toString)
                                            .toList())));
        }
        return Response.of(
                200,
                "text/plain; charset=utf-8",
                entries.stream()
                        .map(LogRoutes::asText)
                        .collect(Collectors.joining())
                        .getBytes(UTF_8));
    }

    /** The arguments stay JSON, so that a line break in one cannot start a line. */
    private static String asText(JsonNode entry) {
        return "%s %-8s [%s] %s %s\n"
                .formatted(
                        entry.path("time").asText(),
                        entry.path("class").asText().toUpperCase(Locale.ROOT),
                        entry.path("session"),
                        entry.path("msg").asText(),
                        entry.path("args"));
    }

    private Response status(Call call, Preferences preferences) {
        ObjectNode reply = Json.object().put("file", store.name()).put("keep", preferences.logsKept());
        ObjectNode loggers = reply.putObject("loggers");
        Stream.of(Logger.values())
                .forEach(logger ->
                        loggers.put(logger.name(), preferences.loggers().contains(logger)));
        return Envelope.ok(call, "log.status", reply);
    }

    private static Preferences preferences(Call call) {
        call.caller().require(Permission.SERVER_ADMIN);
        return Preferences.current(call.services().state(), call.deadline());
    }
}
