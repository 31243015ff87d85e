package dev.rowgate.ego;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.rowgate.core.access.Action;
import dev.rowgate.core.access.Grant;
import dev.rowgate.core.access.Grantee;
import dev.rowgate.core.access.Securable;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Grants as Ego's requests name them. */
public final class GrantNames {
    private GrantNames() {}

    /** Each name is such as {@code read} or {@code ego.table.read}, and with {@code -} in front takes the grant away. */
    public static List<Grant.Edit> edits(Grantee who, Securable on, List<Action> possible, List<String> names) {
        return names.stream()
                .map(signed -> {
                    String name = signed.strip().replaceFirst("^[+-]", "");
                    Action action = possible.stream()
                            .filter(each -> each.label().equalsIgnoreCase(name)
                                    || on.permission(each).equalsIgnoreCase(name))
                            .findFirst()
                            .orElseThrow(() -> Failure.invalid("invalid permission name: " + Failure.excerpt(signed)
                                    + " (expected "
                                    + possible.stream().map(on::permission).collect(Collectors.joining(", ")) + ")"));
                    return new Grant.Edit(
                            new Grant(who.checked(), on, action),
                            !signed.strip().startsWith("-"));
                })
                .toList();
    }

    /** A user or a role, if the request names one. */
    public static Optional<Grantee> grantee(Optional<String> user, Optional<String> role) {
        if (user.isPresent() && role.isPresent()) {
            throw Failure.invalid("name a user or a role, not both");
        }
        return user.map(Grantee::user).or(() -> role.map(Grantee::role)).map(Grantee::checked);
    }

    public static ArrayNode names(List<Grant> grants) {
        return Json.array(grants.stream()
                .map(grant -> grant.on().permission(grant.action()))
                .sorted()
                .toList());
    }
}
