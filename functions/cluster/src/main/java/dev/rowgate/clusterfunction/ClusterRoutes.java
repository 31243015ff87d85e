package dev.rowgate.clusterfunction;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.ClusterAdmin;
import dev.rowgate.cluster.journal.Operation;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.plan.Request;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** Reports and operations over HTTP. A report is MySQL Shell's reply and nothing more; errors are in Ego's envelope. */
record ClusterRoutes(Optional<ClusterServices> cluster) {
    private static final String JSON = "application/json";
    private static final int DEFAULT_PAGE = 20;

    List<Endpoint> endpoints() {
        return List.of(
                report("/cluster/status", (call, admin) -> admin.status(extended(call), call.age()))
                        .taking("extended"),
                report("/cluster/describe", (call, admin) -> admin.describe()),
                report(
                                "/cluster/options",
                                (call, admin) -> admin.options(call.query().flag("all", false)))
                        .taking("all"),
                report("/cluster/routers", (call, admin) -> admin.routers()),
                report("/cluster/operations", ClusterRoutes::list).taking("limit"),
                report(
                        "/cluster/operations/{id}",
                        (call, admin) -> admin.operation(call.path("id")).toJson()),
                forRoot("POST /cluster/operations", ClusterRoutes::submit));
    }

    private static Response submit(Call call, ClusterServices cluster) {
        Operation operation = cluster.admin()
                .submit(Request.from(call.request().json()), call.caller().name());
        if (!operation.hasEnded()) {
            try {
                cluster.startWorker().run();
            } catch (RuntimeException e) {
                // The operation is accepted and will run, so the caller must not be told that it failed.
                System.getLogger(ClusterRoutes.class.getName())
                        .log(System.Logger.Level.WARNING, "No worker started; the next check will start one", e);
            }
        }
        String path = "/cluster/operations/" + operation.id();
        return Response.json(202, JSON, operation.toJson())
                .with(
                        "Location",
                        call.request().prefix().isEmpty()
                                ? path
                                : call.request().url(path));
    }

    private static JsonNode list(Call call, ClusterAdmin admin) {
        int limit = (int) Math.min(call.query().number("limit", 1).orElse(DEFAULT_PAGE), Integer.MAX_VALUE);
        ObjectNode reply = Json.object();
        reply.putArray("operations")
                .addAll(admin.operations(limit).stream().map(Operation::toJson).toList());
        return reply;
    }

    private static int extended(Call call) {
        String level = call.query().single("extended").orElse("0");
        return switch (level) {
            case "0", "false" -> 0;
            case "1", "true", "" -> 1;
            case "2" -> 2;
            case "3" -> 3;
            default ->
                throw Failure.invalid("query parameter extended must be 0, 1, 2 or 3: " + Failure.excerpt(level));
        };
    }

    private Endpoint report(String path, BiFunction<Call, ClusterAdmin, JsonNode> reply) {
        return forRoot(
                "GET " + path, (call, services) -> Response.json(200, JSON, reply.apply(call, services.admin())));
    }

    private Endpoint forRoot(String route, BiFunction<Call, ClusterServices, Response> handler) {
        return Endpoint.of(route, call -> {
                    call.caller().require(Permission.ROOT);
                    ClusterServices services = cluster.orElseThrow(() -> Failure.notFound(
                            "there is no cluster: this API runs over a server that Rowgate does not manage"));
                    try {
                        return handler.apply(call, services);
                    } catch (ClusterException e) {
                        return refuse(call, e);
                    }
                })
                .openTo(Endpoint.Audience.AUTHENTICATED_EVEN_IN_OUTAGE);
    }

    /** 409 means only that another operation runs, so that a client can wait and repeat on that alone. */
    private static Response refuse(Call call, ClusterException refusal) {
        int status = switch (refusal.kind()) {
            case INVALID -> 400;
            case NOT_FOUND -> 404;
            case BUSY -> 409;
            case REFUSED -> 422;
            case UNAVAILABLE -> 503;
        };
        Response response = Envelope.error(call, status, refusal.getMessage(), Json.object());
        return status == 409 || status == 503 ? response.with("Retry-After", "2") : response;
    }
}
