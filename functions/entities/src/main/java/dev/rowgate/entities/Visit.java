package dev.rowgate.entities;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.rowgate.core.access.Grantee;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.engine.ObjectScope;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.dab.DabConfig;
import dev.rowgate.dab.Entity;
import dev.rowgate.lambda.Call;
import java.util.Optional;

/** A request, with the one role that it acts in. */
record Visit(Call call, DabConfig config, Optional<Caller> caller, String role) {
    /** Empty if the request asks for a role that its caller lacks. */
    static Optional<Visit> of(Call call, DabConfig config) {
        if (!call.request().hasCredentials() || config.callers() == DabConfig.Callers.NOBODYS) {
            return Optional.of(new Visit(call, config, Optional.empty(), Grantee.ANONYMOUS.name()));
        }
        Caller caller = call.caller();
        if (config.callers() == DabConfig.Callers.ONLY_THE_OUTSIDE_ISSUERS && !caller.isOutside()) {
            throw Failure.unauthenticated("this API takes only the tokens of its configured issuer");
        }
        String role = call.request().header("X-MS-API-ROLE").map(String::strip).orElse(Grantee.AUTHENTICATED.name());
        return Grantee.of(caller).contains(Grantee.role(role))
                ? Optional.of(new Visit(call, config, Optional.of(caller), role))
                : Optional.empty();
    }

    ObjectScope open(Entity entity) {
        return call.published(caller.orElseGet(Caller::anonymous), entity.object(), entity.permits(role, this::claim));
    }

    /** The address of a path, as the caller reaches it. */
    String url(String encodedPath) {
        String url = call.request().url(encodedPath);
        return call.request()
                .header("X-Forwarded-Host")
                .filter(host -> host.matches("[\\w.:\\[\\]-]{1,300}"))
                .map(host -> url.replaceFirst("//[^/]+", "//" + host))
                .orElse(url);
    }

    /** A claim that is missing or null is refused. Compared with a field, it would match the rows that have none. */
    private Value claim(String name) {
        JsonNode claim = caller.map(known -> known.claims().path(name)).orElse(MissingNode.getInstance());
        JsonNode first = claim.isArray() ? claim.path(0) : claim;
        if (first.isMissingNode() && name.equals("sub") && caller.isPresent()) {
            return Value.of(caller.get().name());
        } else if (first.isMissingNode() || first.isNull()) {
            throw Failure.forbidden("the policy needs the claim " + name + ", which the caller lacks");
        } else if (first.isContainerNode()) {
            throw Failure.forbidden("the claim " + name + " is not a simple value")
                    .labelled("UnsupportedClaimValueType");
        }
        return Value.of(first);
    }
}
