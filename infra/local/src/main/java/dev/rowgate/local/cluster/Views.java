package dev.rowgate.local.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Replies as text for a terminal. */
final class Views {
    private Views() {}

    static String status(JsonNode status) {
        JsonNode set = status.path("defaultReplicaSet");
        List<String> lines = new ArrayList<>();
        lines.add(status.path("clusterName").asText() + ": "
                + set.path("status").asText() + ". " + set.path("statusText").asText());
        lines.add("");
        lines.add(table(
                List.of("MEMBER", "ROLE", "MODE", "STATUS", "LAG", "VERSION"),
                set.path("topology").propertyStream().map(entry -> member(entry.getKey(), entry.getValue()))));
        List<String> notes = new ArrayList<>();
        set.path("topology")
                .forEach(member -> member.path("instanceErrors")
                        .forEach(error -> notes.add(member.path("address").asText() + " " + error.asText())));
        JsonNode healing = status.path("healing");
        if (healing.path("paused").asBoolean()) {
            notes.add("Healing is paused.");
        }
        if (healing.has("runningOperation")) {
            notes.add("Running: operation " + healing.path("runningOperation").asText());
        }
        healing.path("repairs").forEach(repair -> notes.add("Due: " + repair.asText()));
        healing.path("concerns").forEach(concern -> notes.add("Needs a person: " + concern.asText()));
        if (!notes.isEmpty()) {
            lines.add("");
            lines.addAll(notes);
        }
        return String.join("\n", lines);
    }

    static String describe(JsonNode reply) {
        JsonNode set = reply.path("defaultReplicaSet");
        return reply.path("clusterName").asText() + ": "
                + set.path("topologyMode").asText() + "\n\n"
                + table(
                        List.of("ADDRESS", "LABEL", "VERSION"),
                        set.path("topology").valueStream().map(it -> cells(it, "address", "label", "version")));
    }

    static String options(JsonNode reply) {
        JsonNode set = reply.path("defaultReplicaSet");
        Stream<List<String>> rows = Stream.of(
                        settings("global", "", set.path("globalOptions")),
                        set.path("tags").propertyStream().flatMap(of -> settings(of.getKey(), "tag:", of.getValue())),
                        set.path("topology").propertyStream().flatMap(of -> settings(of.getKey(), "", of.getValue())))
                .flatMap(Function.identity());
        return table(List.of("OF", "OPTION", "VALUE"), rows);
    }

    static String routers(JsonNode reply) {
        return table(
                List.of("ROUTER", "VERSION", "R/W PORT", "R/O PORT", "LAST CHECK-IN"),
                reply.path("routers")
                        .propertyStream()
                        .map(router -> Stream.concat(
                                        Stream.of(router.getKey()),
                                        cells(router.getValue(), "version", "rwPort", "roPort", "lastCheckIn").stream())
                                .toList()));
    }

    static String operations(JsonNode reply) {
        return table(
                List.of("ID", "STATE", "OPERATION", "INSTANCE", "BY"),
                reply.path("operations")
                        .valueStream()
                        .map(it -> cells(it, "id", "state", "operation", "instance", "requestedBy")));
    }

    static String step(JsonNode operation, int index) {
        return "[" + (index + 1) + "/" + operation.path("steps").size() + "] "
                + operation.path("steps").path(index).path("description").asText();
    }

    /** Empty unless the running step has something to report. */
    static String progress(JsonNode progress) {
        if (progress.has("currentStage")) {
            return "Cloning: " + progress.path("currentStage").asText() + " "
                    + progress.path("currentStageProgress").asInt() + "%";
        }
        String behind = progress.has("transactionsBehind")
                ? ", " + progress.path("transactionsBehind") + " transactions to go"
                : "";
        return progress.path("text").asText() + behind;
    }

    static String result(JsonNode result) {
        return result.has("message") ? result.path("message").asText() : result.toPrettyString();
    }

    private static List<String> member(String label, JsonNode member) {
        String address = member.path("address").asText();
        String status = member.path("status").asText();
        String lag = member.path("replicationLag").asText("-").replace("applier_queue_applied", "none");
        return List.of(
                label.equals(address) ? address : address + " (" + label + ")",
                status.equals("(MISSING)") ? "-" : member.path("memberRole").asText(),
                member.path("mode").asText(),
                status,
                member.path("recovery").has("currentStage") ? progress(member.path("recovery")) : lag,
                member.path("version").asText("-"));
    }

    private static Stream<List<String>> settings(String owner, String prefix, JsonNode list) {
        if (!list.isArray()) {
            return Stream.of(List.of(owner, "-", list.path("shellConnectError").asText()));
        }
        return list.valueStream()
                .map(each -> List.of(
                        owner,
                        prefix
                                + each.path("option")
                                        .asText(each.path("variable").asText()),
                        each.path("value").asText("-")));
    }

    private static List<String> cells(JsonNode object, String... fields) {
        return Stream.of(fields).map(field -> object.path(field).asText("-")).toList();
    }

    private static String table(List<String> header, Stream<List<String>> body) {
        List<List<String>> rows = Stream.concat(Stream.of(header), body).toList();
        int[] widths = IntStream.range(0, header.size())
                .map(column -> rows.stream()
                        .mapToInt(row -> row.get(column).length())
                        .max()
                        .orElse(0))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        // A tag or a Router's name must not be able to steer the terminal.
                        .mapToObj(column -> row.get(column).replaceAll("\\p{Cntrl}", "?")
                                + " ".repeat(widths[column] - row.get(column).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n"));
    }
}
