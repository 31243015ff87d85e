package dev.rowgate.dab;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.access.Action;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.publish.Fields;
import dev.rowgate.core.publish.Permit;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** One action that a role is given on an entity, as the configuration has it. */
record Allowance(Optional<List<String>> include, List<String> exclude, Optional<String> policy) {
    private static final Map<String, Action> ACTIONS = Map.of(
            "create",
            Action.WRITE,
            "read",
            Action.READ,
            "update",
            Action.UPDATE,
            "delete",
            Action.DELETE,
            "execute",
            Action.EXECUTE);

    /** An entry of {@code permissions}' {@code actions}, which with {@code *} stands for several. */
    static Map<Action, Allowance> parse(JsonNode json, boolean isRoutine) {
        Members entry = new Members(
                json.isTextual() ? Json.object().set("action", json) : json, "an action", "action", "fields", "policy");
        Members fields = new Members(entry.object("fields").orElseGet(Json::object), "fields", "include", "exclude");
        Members policy = new Members(entry.object("policy").orElseGet(Json::object), "policy", "database", "request");
        if (policy.text("request").filter(text -> !text.isBlank()).isPresent()) {
            throw Failure.invalid("policy.request cannot be honoured; use policy.database");
        }
        Allowance allowance = new Allowance(
                fields.get("include").map(present -> columns(fields, "include")),
                columns(fields, "exclude"),
                policy.text("database").filter(text -> !text.isBlank()));
        if (isRoutine && (allowance.policy().isPresent() || allowance.limitsFields())) {
            throw Failure.invalid("fields and policy cannot be honoured on a stored procedure");
        }
        String name = entry.requiredText("action").toLowerCase(Locale.ROOT);
        Map<Action, Allowance> given = new EnumMap<>(Action.class);
        ACTIONS.forEach((known, action) -> {
            if ((name.equals("*") || name.equals(known)) && isRoutine == (action == Action.EXECUTE)) {
                given.put(action, allowance);
            }
        });
        if (given.isEmpty()) {
            throw Failure.invalid("invalid action: " + Failure.excerpt(name) + " (expected "
                    + (isRoutine ? "execute" : "create, read, update, delete") + " or *)");
        }
        return given;
    }

    /** The policy is read, and its claims looked up, only if the action is used. */
    Permit toPermit(Function<String, Value> claims) {
        return new Permit(
                include, exclude, policy.map(text -> fields -> ODataFilter.policy(text, fields, field -> {}, claims)));
    }

    void checkPolicy(Fields fields) {
        Permit permit = toPermit(claim -> Value.NULL);
        policy.ifPresent(text -> fields.check(ODataFilter.policy(
                text,
                fields,
                field -> {
                    if (!permit.covers(field.column())) {
                        throw Failure.invalid(
                                "the policy names " + field.name() + ", which the action's fields leave out");
                    }
                },
                claim -> Value.NULL)));
    }

    private boolean limitsFields() {
        return !exclude.isEmpty()
                || include.filter(names -> !names.contains(Permit.EVERY_COLUMN)).isPresent();
    }

    private static List<String> columns(Members fields, String list) {
        List<String> names = fields.texts(list);
        if (names.size() > 1 && names.contains(Permit.EVERY_COLUMN)) {
            throw Failure.invalid("* must stand alone in fields." + list);
        }
        return names;
    }
}
