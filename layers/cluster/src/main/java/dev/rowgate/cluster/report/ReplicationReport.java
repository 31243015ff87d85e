package dev.rowgate.cluster.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Statistics;
import dev.rowgate.cluster.server.Replication;
import dev.rowgate.cluster.server.Row;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** One member's replication statistics under MySQL Shell's names. */
public record ReplicationReport(Answer server) {
    private static final SortedMap<String, String> COUNTS = new TreeMap<>(Map.of(
            "appliedCount", "count_transactions_remote_applied",
            "checkedCount", "count_transactions_checked",
            "conflictsDetectedCount", "count_conflicts_detected",
            "inApplierQueueCount", "count_transactions_remote_in_applier_queue",
            "inQueueCount", "count_transactions_in_queue",
            "proposedCount", "count_transactions_local_proposed",
            "rollbackCount", "count_transactions_local_rollback"));

    /** The age of the oldest transaction that is being applied. Empty if the member has applied all that it has. */
    public Optional<Duration> lag() {
        return rows(server.statistics().workers(), Replication.APPLIER).stream()
                .filter(worker -> !worker.text("applying_transaction").isEmpty())
                .flatMap(worker -> Stream.of("original_commit", "start_apply")
                        .flatMap(moment -> between(
                                worker.text("applying_transaction_" + moment + "_timestamp"),
                                server.statistics().now())
                                .stream()))
                .max(Comparator.naturalOrder());
    }

    static String clockTime(Duration time) {
        return String.format(
                Locale.ROOT,
                "%02d:%02d:%02d.%06d",
                time.toHours(),
                time.toMinutesPart(),
                time.toSecondsPart(),
                time.toNanosPart() / 1000);
    }

    ObjectNode transactions(int extended) {
        return channel(Replication.APPLIER, extended);
    }

    ObjectNode recovery(int extended) {
        ObjectNode json = extended >= 2 ? channel(Replication.RECOVERY, extended) : Json.object();
        rows(server.statistics().connections(), Replication.RECOVERY)
                .forEach(row -> json.put("state", row.text("service_state")));
        return json;
    }

    List<String> errors() {
        Statistics all = server.statistics();
        return Stream.of(all.connections(), all.coordinators(), all.workers())
                .flatMap(List::stream)
                .filter(row -> row.number("last_error_number") != 0)
                .map(row -> "ERROR: " + row.text("channel_name") + " reports: " + row.text("last_error_message") + " ("
                        + row.text("last_error_number") + ")")
                .distinct()
                .toList();
    }

    private ObjectNode channel(String channel, int extended) {
        Statistics all = server.statistics();
        ObjectNode json = Json.object();
        all.members().stream()
                .filter(row -> row.has("member_id", server.uuid()))
                .forEach(row -> {
                    COUNTS.forEach((name, column) -> json.put(name, new BigInteger("0" + row.text(column))));
                    json.put("committedAllMembers", row.text("transactions_committed_all_members"));
                    json.put("lastConflictFree", row.text("last_conflict_free_transaction"));
                });
        if (extended < 3) {
            return json;
        }
        for (Row row : rows(all.connections(), channel)) {
            thread(
                            json.putObject("connection"),
                            row,
                            "queue",
                            "lastQueued",
                            "last_queued",
                            "currentlyQueueing",
                            "queueing")
                    .put(
                            "lastHeartbeatTimestamp",
                            isSet(row.text("last_heartbeat_timestamp")) ? row.text("last_heartbeat_timestamp") : "")
                    .put("receivedHeartbeats", row.number("count_received_heartbeats"))
                    .put("receivedTransactionSet", row.text("received_transaction_set"));
        }
        for (Row row : rows(all.coordinators(), channel)) {
            thread(
                    json.putObject("coordinator"),
                    row,
                    "buffer",
                    "lastProcessed",
                    "last_processed",
                    "currentlyProcessing",
                    "processing");
        }
        ArrayNode workers = json.putArray("workers");
        for (Row row : rows(all.workers(), channel)) {
            thread(workers.addObject(), row, "apply", "lastApplied", "last_applied", "currentlyApplying", "applying");
        }
        return json;
    }

    /** Receiver, coordinator and worker each tell of their last and their current transaction, in like columns. */
    private ObjectNode thread(
            ObjectNode json,
            Row row,
            String verb,
            String last,
            String lastColumns,
            String current,
            String currentColumns) {
        json.put("threadId", row.number("thread_id"));
        String finished = row.text(lastColumns + "_transaction_end_" + verb + "_timestamp");
        transaction(row, lastColumns + "_transaction", verb, "End", finished).ifPresent(found -> {
            found.put("endTimestamp", finished);
            between(found.path("startTimestamp").asText(), finished)
                    .ifPresent(time -> found.put(verb + "Time", seconds(time)));
            json.set(last, found);
        });
        transaction(
                        row,
                        currentColumns + "_transaction",
                        verb,
                        "Now",
                        server.statistics().now())
                .ifPresent(found -> json.set(current, found));
        if (row.number("last_error_number") != 0) {
            json.put("lastErrno", row.number("last_error_number"))
                    .put("lastError", row.text("last_error_message"))
                    .put("lastErrorTimestamp", row.text("last_error_timestamp"));
        }
        return json;
    }

    private static Optional<ObjectNode> transaction(
            Row row, String column, String verb, String untilName, String until) {
        if (row.text(column).isEmpty()) {
            return Optional.empty();
        }
        ObjectNode json = Json.object()
                .put("transaction", row.text(column))
                .put("startTimestamp", row.text(column + "_start_" + verb + "_timestamp"));
        for (String commit : List.of("immediate", "original")) {
            String time = row.text(column + "_" + commit + "_commit_timestamp");
            json.put(commit + "CommitTimestamp", isSet(time) ? time : "");
            between(time, until).ifPresent(span -> json.put(commit + "CommitTo" + untilName + "Time", seconds(span)));
        }
        return Optional.of(json);
    }

    private static List<Row> rows(List<Row> all, String channel) {
        return all.stream().filter(row -> row.has("channel_name", channel)).toList();
    }

    private static boolean isSet(String timestamp) {
        return !timestamp.isEmpty() && !timestamp.startsWith("0000");
    }

    /** Never negative, though the two times may come from different clocks. */
    private static Optional<Duration> between(String from, String to) {
        if (!isSet(from) || !isSet(to)) {
            return Optional.empty();
        }
        Duration span = Duration.between(
                LocalDateTime.parse(from.replace(' ', 'T')), LocalDateTime.parse(to.replace(' ', 'T')));
        return Optional.of(span.isNegative() ? Duration.ZERO : span);
    }

    private static double seconds(Duration time) {
        return time.toNanos() / 1e9;
    }
}
