package dev.rowgate.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.policy.Policy;
import dev.rowgate.core.policy.PolicyAdmin;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.util.List;

/** {@code /admin/policies}: security policies, as JSON or as statements. */
final class PolicyRoutes {
    private PolicyRoutes() {}

    static List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of(
                                "GET /admin/policies",
                                call -> Listing.of(call, "policies", admin(call).list(), Policy::toJson))
                        .taking("start", "limit"),
                Endpoint.of("POST /admin/policies", PolicyRoutes::run),
                Endpoint.of(
                        "GET /admin/policies/{name}",
                        call -> reply(call, admin(call).get(call.path("name")))),
                Endpoint.of(
                        "PUT /admin/policies/{name}",
                        call -> reply(
                                call,
                                admin(call)
                                        .put(Policy.fromJson(
                                                call.path("name"),
                                                call.request().json(),
                                                schema(call))))),
                Endpoint.of("DELETE /admin/policies/{name}", call -> {
                    admin(call).delete(call.path("name"));
                    return Envelope.count(call, 1);
                }));
    }

    private static Response run(Call call) {
        PolicyAdmin admin = admin(call);
        JsonNode body = call.request().json();
        if (!body.isTextual()) {
            throw Failure.invalid("the body must be a JSON string that holds CREATE, ALTER or DROP SECURITY POLICY");
        }
        return admin.run(body.textValue(), schema(call))
                .map(policy -> reply(call, policy))
                .orElseGet(() -> Envelope.count(call, 0));
    }

    private static PolicyAdmin admin(Call call) {
        return new PolicyAdmin(call.services().state(), call.caller(), call.deadline());
    }

    private static String schema(Call call) {
        return call.environment().settings().defaultDatabase();
    }

    private static Response reply(Call call, Policy policy) {
        return Envelope.ok(call, "policy", policy.toJson());
    }
}
