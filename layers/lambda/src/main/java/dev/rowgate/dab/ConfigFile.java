package dev.rowgate.dab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.error.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A {@code dab-config.json} without the sections that do not apply, one of which holds a connection string. */
public record ConfigFile(JsonNode kept, List<String> ignored) {
    private static final Pattern REFERENCE = Pattern.compile("@(env|akv)\\(");

    public static ConfigFile of(JsonNode file) {
        if (!file.isObject()) {
            throw Failure.invalid("the configuration must be a JSON object");
        }
        JsonNode kept = file.deepCopy();
        List<String> ignored = new ArrayList<>();
        // A reply's own fields, so that what GET gave can be PUT again.
        remove(kept, "", new ArrayList<>(), "$schema", "server", "status", "msg", "ignored");
        remove(kept, "", ignored, "data-source", "data-source-files", "autoentities", "azure-key-vault");
        remove(
                kept.path("runtime"),
                "runtime.",
                ignored,
                "graphql",
                "mcp",
                "telemetry",
                "cache",
                "health",
                "compression",
                "base-route",
                "embeddings");
        remove(kept.at("/runtime/host"), "runtime.host.", ignored, "mode", "max-response-size-mb");
        kept.path("entities")
                .properties()
                .forEach(entity -> remove(
                        entity.getValue(),
                        "entities." + entity.getKey() + ".",
                        ignored,
                        "graphql",
                        "relationships",
                        "cache",
                        "health",
                        "mcp",
                        "description"));
        checkNoReference(kept, "");
        return new ConfigFile(kept, ignored);
    }

    private static void remove(JsonNode section, String prefix, List<String> ignored, String... names) {
        for (String name : names) {
            if (section instanceof ObjectNode object && object.remove(name) != null) {
                ignored.add(prefix + name);
            }
        }
    }

    /** The function's environment is not the configuration's to read. */
    private static void checkNoReference(JsonNode json, String place) {
        if (json.isTextual() && REFERENCE.matcher(json.textValue()).find()) {
            throw Failure.invalid(place + ": @env() and @akv() read nothing here; write the value itself");
        } else if (json.isArray()) {
            json.forEach(element -> checkNoReference(element, place));
        }
        json.properties()
                .forEach(field ->
                        checkNoReference(field.getValue(), place + (place.isEmpty() ? "" : ".") + field.getKey()));
    }
}
