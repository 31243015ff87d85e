package dev.rowgate.core.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.state.Documents;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** A stored routine that is served under a name, and who may run it. */
public record Service(String name, TableName routine, Map<String, List<String>> permissions) {
    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]{0,63}");
    private static final Set<String> TAKEN = Set.of("admin", "up");

    /** Also takes what {@link #toJson} wrote, inside a reply. */
    public static Service fromJson(String name, JsonNode json, String defaultSchema) {
        if (!NAME.matcher(name).matches() || TAKEN.contains(name)) {
            throw Failure.invalid("invalid service name: " + Failure.excerpt(name)
                    + " (use up to 64 letters, digits, _, . and -, but not admin or up)");
        }
        Members service = new Members(json, "the service", "routine", "permissions", "name", "server", "status", "msg");
        Map<String, List<String>> permissions = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry :
                service.object("permissions").orElseGet(Json::object).properties()) {
            List<String> actions =
                    Members.texts(entry.getValue(), "the permissions of " + Failure.excerpt(entry.getKey()));
            if (!actions.stream().allMatch(action -> action.equals("execute") || action.equals("*"))) {
                throw Failure.invalid(
                        "a service's only action is execute, or *: " + Failure.excerpt(actions.toString()));
            }
            permissions.put(entry.getKey(), actions);
        }
        return new Service(name, TableName.parse(service.requiredText("routine"), defaultSchema), permissions);
    }

    public ObjectNode toJson() {
        ObjectNode json = Json.object().put("name", name).put("routine", routine.toParsable());
        ObjectNode who = json.putObject("permissions");
        permissions.forEach((grantee, actions) -> who.set(grantee, Json.array(actions)));
        return json;
    }

    static Service find(Session session, String name) {
        return Documents.SERVICE
                .find(session, name)
                .map(Service::fromStored)
                .orElseThrow(() -> Failure.notFound("no such service: " + Failure.excerpt(name)));
    }

    static Service fromStored(JsonNode json) {
        return fromJson(json.path("name").asText(), json, "");
    }
}
