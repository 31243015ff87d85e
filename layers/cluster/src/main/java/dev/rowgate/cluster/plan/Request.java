package dev.rowgate.cluster.plan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Words;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An operation, by its AdminAPI name, as somebody asked for it. */
public record Request(String operation, @Nullable Address instance, ObjectNode options) {
    private static final List<String> FIELDS = List.of("operation", "instance", "options");

    public static Request of(String operation, @Nullable Address instance, Map<String, ?> options) {
        return new Request(operation, instance, (ObjectNode) Json.tree(options));
    }

    /** A field that is not understood is an error: it may be a misplaced {@code dryRun}. */
    public static Request from(JsonNode body) {
        if (!body.path("operation").isTextual()) {
            throw ClusterException.invalid(
                    "The body is an object with \"operation\", one of: " + Words.list(Catalog.names()) + ".");
        }
        for (Map.Entry<String, JsonNode> field : body.properties()) {
            if (!FIELDS.contains(field.getKey())) {
                throw ClusterException.invalid("Unknown field " + Words.quoted(field.getKey()) + ". The body has "
                        + Words.list(FIELDS) + "; anything else goes inside options.");
            }
        }
        if (body.hasNonNull("options") && !body.path("options").isObject()) {
            throw ClusterException.invalid("\"options\" is an object.");
        }
        if (body.hasNonNull("instance") && !body.path("instance").isTextual()) {
            throw ClusterException.invalid("\"instance\" is text: host:port.");
        }
        return new Request(
                body.path("operation").asText().strip(),
                body.hasNonNull("instance")
                        ? Address.parse(body.path("instance").asText())
                        : null,
                body.path("options") instanceof ObjectNode options ? options : Json.object());
    }

    public boolean isDryRun() {
        return new Options(options).flag("dryRun");
    }

    public Request withoutPasswords() {
        ObjectNode shown = options.deepCopy();
        Stream.of("password", "clusterAdminPassword").filter(shown::has).forEach(name -> shown.put(name, "***"));
        return new Request(operation, instance, shown);
    }

    @Override
    public String toString() {
        return Json.tree(withoutPasswords()).toString();
    }
}
