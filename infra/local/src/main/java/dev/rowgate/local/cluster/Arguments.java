package dev.rowgate.local.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.plan.Catalog;
import dev.rowgate.core.error.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words after an operation's name: AdminAPI's own arguments in order, and options as {@code --name[=value]}. */
record Arguments(List<String> positional, ObjectNode options) {
    /** For operations that take more, or something else, than an instance. */
    private static final Map<String, List<String>> PARAMETERS = Map.of(
            "createCluster", List.of("instance", "name"),
            "setOption", List.of("option", "value"),
            "setInstanceOption", List.of("instance", "option", "value"),
            "setupAdminAccount", List.of("user"),
            "setupRouterAccount", List.of("user"),
            "removeRouterMetadata", List.of("routerDef"),
            "cancelOperation", List.of("id"));

    /** @param ask reads a password that the command line names but does not give, so that it is in no process list */
    static Arguments parse(List<String> words, UnaryOperator<String> ask) {
        Arguments parsed = new Arguments(new ArrayList<>(), Json.object());
        for (String word : words) {
            Matcher option = Pattern.compile("(?s)(?:--([\\w:.-]+)(?:=(.*))?)|(?:([\\w:.-]+)=(.*))")
                    .matcher(word);
            if (!option.matches()) {
                parsed.positional.add(word);
                continue;
            }
            String name = camelCase(Objects.requireNonNullElse(option.group(1), option.group(3)));
            String value = option.group(1) != null ? option.group(2) : option.group(4);
            if (value != null) {
                parsed.options.set(name, typed(name, value));
            } else if (name.toLowerCase(Locale.ROOT).endsWith("password")) {
                parsed.options.put(name, ask.apply(name));
            } else {
                parsed.options.put(name, true);
            }
        }
        return parsed;
    }

    /** {@code dry-run} is also {@code dryRun}. */
    static String camelCase(String name) {
        return name.startsWith("tag:")
                ? name
                : Pattern.compile("-([a-z])")
                        .matcher(name)
                        .replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
    }

    ObjectNode toRequest(String operation) {
        List<String> names = PARAMETERS.getOrDefault(
                operation, Catalog.target(operation) == Catalog.Target.NONE ? List.of() : List.of("instance"));
        if (positional.size() > names.size()) {
            throw Failure.invalid(operation + " takes " + (names.isEmpty() ? "no argument" : String.join(", ", names))
                    + "; write an option as --name=value");
        }
        ObjectNode all = options.deepCopy();
        for (int i = 0; i < positional.size(); i++) {
            all.set(
                    names.get(i),
                    typed(names.get(i).equals("value") ? all.path("option").asText() : "", positional.get(i)));
        }
        ObjectNode request = Json.object().put("operation", operation);
        request.set("instance", all.remove("instance"));
        return request.set("options", all);
    }

    /** The server reads every other option's type from its name. */
    private static JsonNode typed(String option, String value) {
        boolean literal = option.startsWith("tag:") && value.matches("true|false|null|0|-?[1-9]\\d{0,17}");
        return literal ? Json.read(value, JsonNode.class) : Json.tree(value);
    }
}
