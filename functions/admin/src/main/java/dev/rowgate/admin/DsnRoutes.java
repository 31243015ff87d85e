package dev.rowgate.admin;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.access.Action;
import dev.rowgate.core.access.Dsn;
import dev.rowgate.core.access.DsnAdmin;
import dev.rowgate.core.access.Grant;
import dev.rowgate.core.access.Grantee;
import dev.rowgate.core.access.Securable;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.ego.Envelope;
import dev.rowgate.ego.GrantNames;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;

/** {@code /dsns}: data source names, and the grants on them. */
final class DsnRoutes {
    private static final int MYSQL_PORT = 3306;

    private DsnRoutes() {}

    static List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of(
                                "GET /dsns",
                                call -> Listing.of(call, "dsns", admin(call).list(), DsnRoutes::describe))
                        .taking("start", "limit"),
                Endpoint.of("POST,PUT /dsns", DsnRoutes::create),
                Endpoint.of("GET /dsns/{dsn}", call -> reply(call, admin(call).get(call.path("dsn")))),
                Endpoint.of("PATCH /dsns/{dsn}", DsnRoutes::patch),
                Endpoint.of(
                        "DELETE /dsns/{dsn}", call -> reply(call, admin(call).delete(call.path("dsn")))),
                Endpoint.of("POST,PUT /dsns/@permissions", DsnRoutes::grant),
                Endpoint.of("POST,PUT /dsns/{dsn}/@permissions", DsnRoutes::grant),
                Endpoint.of("GET /dsns/{dsn}/@permissions", DsnRoutes::grants),
                Endpoint.of("GET /dsns/{dsn}/begin", DsnRoutes::openTransaction).taking("expires"),
                Endpoint.of("GET /dsns/{dsn}/commit", DsnRoutes::openTransaction)
                        .taking("transaction"),
                Endpoint.of("GET /dsns/{dsn}/rollback", DsnRoutes::openTransaction)
                        .taking("transaction"));
    }

    /** Ego's clients POST and expect 201. Its documentation PUTs and promises 200. */
    private static Response create(Call call) {
        call.caller().require(Permission.DSN_ADMIN);
        Members body = new Members(
                call.request().json(),
                "the data source",
                "name",
                "provider",
                "database",
                "host",
                "port",
                "user",
                "password",
                "schema",
                "secured",
                "restricted",
                "rowid",
                "id");
        String provider = body.requiredText("provider");
        if (!provider.equalsIgnoreCase("mysql")) {
            throw Failure.invalid(
                    "unsupported provider: " + Failure.excerpt(provider) + " (Rowgate serves only mysql)");
        }
        String host = body.text("host").orElse("");
        int port = body.integer("port", 0, 65_535).orElse(0);
        Dsn dsn = admin(call)
                .create(
                        new Dsn(
                                body.requiredText("name"),
                                UUID.randomUUID().toString(),
                                body.requiredText("database"),
                                host,
                                port == 0 && !host.isEmpty() ? MYSQL_PORT : port,
                                body.text("user").orElse(""),
                                "",
                                body.text("schema").orElse(""),
                                body.flag("secured").orElse(false),
                                body.flag("restricted").orElse(false),
                                body.flag("rowid").orElse(true)),
                        body.text("password").orElse(""));
        return call.request().method().equals("POST")
                ? Envelope.created(call, "dsn", describe(dsn), List.of("dsns", dsn.name()))
                : reply(call, dsn);
    }

    private static Response patch(Call call) {
        DsnAdmin admin = admin(call);
        String name = admin.get(call.path("dsn")).name();
        Members body = new Members(call.request().json(), "the change", "password", "secured", "restricted");
        Optional<String> password = body.text("password").filter(text -> !text.equals(UserRoutes.HIDDEN));
        return reply(call, admin.update(name, password, body.flag("secured"), body.flag("restricted")));
    }

    private static Response grant(Call call) {
        JsonNode body = call.request().json();
        List<JsonNode> items = body.isArray()
                ? body.valueStream().toList()
                : body.has("items") ? new Members(body, "the body", "items").array("items") : List.of(body);
        admin(call)
                .edit(items.stream()
                        .flatMap(item -> edits(item, call.optionalPath("dsn")).stream())
                        .toList());
        return Envelope.count(call, items.size());
    }

    private static List<Grant.Edit> edits(JsonNode json, Optional<String> inPath) {
        Members item = new Members(json, "a grant", "dsn", "user", "role", "actions");
        String dsn = item.text("dsn")
                .filter(name -> !name.isEmpty())
                .or(() -> inPath)
                .orElseThrow(() -> item.missing("dsn"));
        if (!inPath.orElse(dsn).equals(dsn)) {
            throw Failure.invalid("a grant's dsn must be the one in the path: " + Failure.excerpt(dsn));
        } else if (item.texts("actions").isEmpty()) {
            throw item.missing("actions");
        }
        Grantee who = GrantNames.grantee(item.text("user"), item.text("role")).orElseThrow(() -> item.missing("user"));
        return GrantNames.edits(who, Securable.dsn(dsn), Action.ON_DSN, item.texts("actions"));
    }

    private static Response grants(Call call) {
        ObjectNode reply = Json.object().put("dsn", call.path("dsn"));
        ObjectNode users = reply.putObject("items");
        ObjectNode roles = reply.putObject("roles");
        admin(call).grants(call.path("dsn")).stream()
                .collect(Collectors.groupingBy(Grant::who, LinkedHashMap::new, Collectors.toList()))
                .forEach((who, held) ->
                        (who.kind() == Grantee.Kind.USER ? users : roles).set(who.name(), GrantNames.names(held)));
        return Envelope.ok(call, "dsn.permissions.list", reply);
    }

    private static Response openTransaction(Call call) {
        throw Envelope.noOpenTransactions();
    }

    private static DsnAdmin admin(Call call) {
        return new DsnAdmin(call.services().access(), call.caller(), call.deadline());
    }

    private static Response reply(Call call, Dsn dsn) {
        return Envelope.ok(call, "dsn", describe(dsn));
    }

    private static ObjectNode describe(Dsn dsn) {
        return Json.object()
                .put("name", dsn.name())
                .put("id", dsn.id())
                .put("provider", "mysql")
                .put("database", dsn.database())
                .put("host", dsn.host())
                .put("port", dsn.port())
                .put("user", dsn.user())
                .put("password", UserRoutes.HIDDEN)
                .put("schema", dsn.schema())
                .put("secured", dsn.secured())
                .put("restricted", dsn.restricted())
                .put("rowid", dsn.rowId());
    }
}
