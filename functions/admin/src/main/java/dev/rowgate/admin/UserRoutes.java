package dev.rowgate.admin;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.access.UserAdmin;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.identity.User;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.state.Logger;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** {@code /admin/users}. */
final class UserRoutes {
    /** Stands for a password in replies. Sent back, it leaves the password as it is. */
    static final String HIDDEN = "********";

    private UserRoutes() {}

    static List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of(
                                "GET /admin/users",
                                call -> Listing.of(call, "users", admin(call).list(), UserRoutes::describe))
                        .taking("start", "limit"),
                Endpoint.of("POST,PUT /admin/users", UserRoutes::create),
                Endpoint.of(
                        "GET /admin/users/{name}",
                        call -> reply(call, admin(call).get(call.path("name")))),
                Endpoint.of("PUT /admin/users/{name}", UserRoutes::replace),
                Endpoint.of("PATCH /admin/users/{name}", UserRoutes::patch),
                Endpoint.of(
                        "DELETE /admin/users/{name}",
                        call -> reply(call, admin(call).delete(call.path("name")))));
    }

    private static Response create(Call call) {
        UserAdmin admin = admin(call);
        Members body = body(call);
        return created(call, admin.create(body.requiredText("name"), change(body, present -> List.of())));
    }

    private static Response replace(Call call) {
        UserAdmin admin = admin(call);
        String name = call.path("name");
        UserAdmin.Change change = change(body(call), present -> List.of());
        if (admin.find(name).isEmpty()) {
            return created(call, admin.create(name, change));
        }
        return reply(
                call,
                admin.update(
                        name,
                        new UserAdmin.Change(
                                change.password(),
                                change.permissions(),
                                change.claims().or(() -> Optional.of(Json.object())))));
    }

    private static Response patch(Call call) {
        return reply(call, admin(call).update(call.path("name"), change(body(call), present -> present)));
    }

    private static Members body(Call call) {
        Members body = new Members(
                call.request().json(),
                "the user",
                "name",
                "password",
                "permissions",
                "claims",
                "id",
                "server",
                "status",
                "msg");
        Optional<String> inPath = call.optionalPath("name").map(User::normalize);
        if (inPath.isPresent()
                && !body.text("name").map(User::normalize).orElse(inPath.get()).equals(inPath.get())) {
            throw Failure.invalid("the user's name must be the one in the path: " + inPath.get());
        }
        return body;
    }

    /** The listed permissions are added to those that {@code kept} leaves, or with {@code -} taken from them. */
    private static UserAdmin.Change change(Members body, UnaryOperator<List<String>> kept) {
        List<Map.Entry<String, Boolean>> edits = body.texts("permissions").stream()
                .map(signed ->
                        Map.entry(Permission.canonical(signed.replaceFirst("^[+-]", "")), !signed.startsWith("-")))
                .toList();
        return new UserAdmin.Change(
                // Ego's clients send an empty password for one that does not change.
                body.text("password").filter(text -> !text.isEmpty() && !text.equals(HIDDEN)),
                present -> edited(kept.apply(present), edits),
                body.object("claims"));
    }

    private static List<String> edited(List<String> present, List<Map.Entry<String, Boolean>> edits) {
        List<String> permissions = new ArrayList<>(present);
        for (Map.Entry<String, Boolean> edit : edits) {
            if (!edit.getValue()) {
                permissions.removeIf(edit.getKey()::equalsIgnoreCase);
            } else if (permissions.stream().noneMatch(edit.getKey()::equalsIgnoreCase)) {
                permissions.add(edit.getKey());
            }
        }
        return permissions;
    }

    private static UserAdmin admin(Call call) {
        return new UserAdmin(call.services().state(), call.caller(), call.deadline());
    }

    private static Response created(Call call, User user) {
        note(call, user);
        return Envelope.created(
                call, "user", describe(user).put("password", HIDDEN), List.of("admin", "users", user.name()));
    }

    private static Response reply(Call call, User user) {
        note(call, user);
        return Envelope.ok(call, "user", describe(user).put("password", HIDDEN));
    }

    private static void note(Call call, User user) {
        call.note(
                Logger.USER,
                "log.user.request",
                () -> call.request().method() + " " + user.name() + " " + user.permissions());
    }

    private static ObjectNode describe(User user) {
        ObjectNode json = Json.object().put("name", user.name()).put("id", user.id());
        json.set("permissions", Json.array(user.permissions()));
        return json.set("claims", user.claims());
    }
}
