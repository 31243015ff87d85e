package dev.rowgate.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.publish.Publications;
import dev.rowgate.dab.ConfigFile;
import dev.rowgate.dab.DabConfig;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.util.List;

/** {@code /admin/entities}: the one Data API builder configuration. */
final class EntityRoutes {
    private EntityRoutes() {}

    static List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of("GET /admin/entities", EntityRoutes::get),
                Endpoint.of("PUT /admin/entities", EntityRoutes::put),
                Endpoint.of(
                        "DELETE /admin/entities",
                        call -> Envelope.count(
                                call, publications(call).delete(call.caller(), DabConfig.DOCUMENT) ? 1 : 0)));
    }

    private static Response get(Call call) {
        JsonNode stored = publications(call)
                .find(DabConfig.DOCUMENT)
                .orElseThrow(() -> Failure.notFound("no entities are published"));
        return Envelope.plain(call, (ObjectNode) stored);
    }

    private static Response put(Call call) {
        Publications publications = publications(call);
        ConfigFile file = ConfigFile.of(Json.parseFile(call.request().body()));
        DabConfig config = DabConfig.parse(file.kept(), call.environment().settings());
        publications.put(call.caller(), DabConfig.DOCUMENT, file.kept(), config::check);
        return Envelope.plain(
                call, Json.object().put("count", config.entities().size()).set("ignored", Json.array(file.ignored())));
    }

    private static Publications publications(Call call) {
        call.caller().require(Permission.ROOT);
        return new Publications(call.services().state(), call.deadline());
    }
}
