package dev.rowgate.ego;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.access.Access;
import dev.rowgate.core.access.Action;
import dev.rowgate.core.access.Grant;
import dev.rowgate.core.access.Grantee;
import dev.rowgate.core.access.Securable;
import dev.rowgate.core.access.TableGrantAdmin;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.http.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** The routes for grants on tables. Two functions serve them, because of where {@code @permissions} falls. */
public final class TablePermissions {
    private static final String EVERY_DSN = "@all";

    private record Holding(Securable on, Grantee who) {}

    private TablePermissions() {}

    public static Response get(Call call) {
        TableGrantAdmin admin = admin(call, call.optionalPath("dsn"));
        Grantee who = namedOrCaller(call);
        return one(call, admin, who, admin.of(who, call.path("table")));
    }

    public static Response put(Call call) {
        TableGrantAdmin admin = admin(call, call.optionalPath("dsn"));
        String table = call.path("table");
        admin.rights().requireManageGrants(table);
        Grantee who = namedOrCaller(call);
        List<String> names = Members.texts(call.request().json(), "the body");
        return one(
                call,
                admin,
                who,
                admin.edit(who, table, GrantNames.edits(who, admin.table(table), Action.ON_TABLE, names)));
    }

    public static Response delete(Call call) {
        admin(call, call.optionalPath("dsn")).remove(named(call), call.path("table"));
        return Response.empty(200);
    }

    public static Response listForTable(Call call) {
        return list(call, admin(call, call.optionalPath("dsn")).on(call.path("table")));
    }

    public static Response listAll(Call call) {
        Optional<String> dsn = call.optionalPath("dsn");
        return list(
                call,
                admin(call, dsn.filter(name -> !name.equals(EVERY_DSN)))
                        .all(dsn.equals(Optional.of(EVERY_DSN)), named(call)));
    }

    private static TableGrantAdmin admin(Call call, Optional<String> dsn) {
        Access access = call.services().access();
        return new TableGrantAdmin(access, access.rights(call.caller(), dsn, call.deadline()), call.deadline());
    }

    /** An empty value is refused, because on DELETE no value means everyone. */
    private static Optional<Grantee> named(Call call) {
        return GrantNames.grantee(call.query().single("user"), call.query().single("role"));
    }

    private static Grantee namedOrCaller(Call call) {
        return named(call).orElseGet(() -> Grantee.user(call.caller().name()));
    }

    private static Response one(Call call, TableGrantAdmin admin, Grantee who, List<Grant> grants) {
        return Envelope.plain(call, describe(new Holding(admin.table(call.path("table")), who), grants));
    }

    private static Response list(Call call, List<Grant> grants) {
        ObjectNode reply = Json.object();
        ArrayNode items = reply.putArray("permissions");
        grants.stream()
                .collect(Collectors.groupingBy(
                        grant -> new Holding(grant.on(), grant.who()), LinkedHashMap::new, Collectors.toList()))
                .forEach((holding, held) -> items.add(describe(holding, held)));
        return Envelope.plain(call, reply.put("count", items.size()));
    }

    /** Ego's documentation calls the data source {@code schema}, and its clients {@code dsn}. */
    private static ObjectNode describe(Holding holding, List<Grant> grants) {
        return Json.object()
                .put(
                        holding.who().kind() == Grantee.Kind.USER ? "user" : "role",
                        holding.who().name())
                .put("dsn", holding.on().dsn())
                .put("schema", holding.on().dsn())
                .put("table", holding.on().name())
                .set("permissions", GrantNames.names(grants));
    }
}
