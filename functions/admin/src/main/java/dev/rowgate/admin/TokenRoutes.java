package dev.rowgate.admin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.identity.RevokedTokens;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.util.List;

/** {@code /admin/tokens}: the list of revoked tokens. */
final class TokenRoutes {
    private TokenRoutes() {}

    static List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of(
                                "GET /admin/tokens",
                                call -> Listing.of(
                                        call, "tokens.list", tokens(call).list(call.deadline()), TokenRoutes::describe))
                        .taking("start", "limit"),
                Endpoint.of("PUT /admin/tokens", TokenRoutes::revoke),
                Endpoint.of(
                        "DELETE /admin/tokens",
                        call -> Envelope.plain(
                                call, Json.object().put("count", tokens(call).reinstateAll(call.deadline())))),
                Endpoint.of("DELETE /admin/tokens/{id}", call -> {
                    tokens(call).reinstate(call.path("id"), call.deadline());
                    return Response.empty(200);
                }));
    }

    /** Ego types this success as an error. */
    private static Response revoke(Call call) {
        tokens(call).revoke(Members.texts(call.request().json(), "the body"), call.deadline());
        return Envelope.error(call, 200, "", Json.object());
    }

    private static RevokedTokens tokens(Call call) {
        call.caller().require(Permission.SERVER_ADMIN);
        return new RevokedTokens(call.services().state(), call.environment().clock());
    }

    private static JsonNode describe(RevokedTokens.Entry entry) {
        return Json.object()
                .put("id", entry.id())
                .put("username", entry.user())
                .put("created", entry.revoked().toString())
                .put("lastUsed", entry.lastUsed().orElse(entry.revoked()).toString());
    }
}
