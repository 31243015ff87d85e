package dev.rowgate.cluster.server;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Json;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What stands between a server and membership of a cluster.
 *
 * @param changes settings that can be put right from here
 * @param obstacles settings that need the server's option file, and tables that a group cannot write
 */
public record Configuration(List<Change> changes, List<String> obstacles, List<String> unfitTables) {
    /** A variable that has the wrong value. */
    public record Change(String option, String current, String required, boolean needsRestart) {}

    /** Each is checked only where the server still has it. */
    private static final Map<String, String> REQUIRED = new TreeMap<>(Map.of(
            "binlog_format", "ROW",
            "binlog_transaction_dependency_tracking", "WRITESET",
            "enforce_gtid_consistency", "ON",
            "gtid_mode", "ON",
            "log_replica_updates", "ON",
            "replica_parallel_type", "LOGICAL_CLOCK",
            "replica_preserve_commit_order", "ON",
            "transaction_write_set_extraction", "XXHASH64"));

    private static final Set<String> AT_ONCE = Set.of("binlog_format", "binlog_transaction_dependency_tracking");
    private static final String WORKERS = "replica_parallel_workers";

    /** A unique key over NOT NULL columns, which serves a group as well, is also shown as PRI. */
    private static final String UNFIT_TABLES = """
            SELECT CONCAT(t.table_schema, '.', t.table_name,
                          IF(t.engine = 'InnoDB', ' has no primary key', CONCAT(' uses ', t.engine, ', not InnoDB')))
            FROM information_schema.tables t
            LEFT JOIN (SELECT DISTINCT table_schema, table_name FROM information_schema.columns
                       WHERE column_key = 'PRI') k USING (table_schema, table_name)
            WHERE t.table_type = 'BASE TABLE' AND (t.engine <> 'InnoDB' OR k.table_name IS NULL)
              AND t.table_schema NOT IN ('mysql', 'sys', 'performance_schema', 'information_schema')
            ORDER BY 1""";

    public static Configuration check(Session server, Optional<Integer> applierThreads) {
        Variables variables = Variables.read(server);
        List<Change> changes = new ArrayList<>(wrongSettings(variables));
        String source = server.value(
                "SELECT variable_source FROM performance_schema.variables_info WHERE variable_name = 'server_id'");
        if (source.equals("COMPILED") || variables.is("server_id", "0")) {
            String unique = Long.toString(ThreadLocalRandom.current().nextLong(2, 1L << 32));
            changes.add(new Change("server_id", variables.text("server_id"), unique, true));
        }
        applierThreads
                .map(String::valueOf)
                .filter(wanted -> !variables.is(WORKERS, wanted))
                .ifPresent(wanted -> changes.add(new Change(WORKERS, variables.text(WORKERS), wanted, true)));
        List<String> obstacles = Stream.of("log_bin", "performance_schema", "persisted_globals_load")
                .filter(name -> !variables.isOn(name))
                .map(name -> name + " must be turned on in the server's option file")
                .toList();
        return new Configuration(changes, obstacles, server.column(UNFIT_TABLES));
    }

    public static List<Change> wrongSettings(Variables variables) {
        return REQUIRED.keySet().stream()
                .filter(variables::has)
                .map(name -> new Change(
                        name, variables.text(name), REQUIRED.getOrDefault(name, ""), !AT_ONCE.contains(name)))
                .filter(change -> !change.current().equalsIgnoreCase(change.required()))
                .toList();
    }

    /** Everything that configureInstance cannot mend. */
    public List<String> errors() {
        return Stream.concat(obstacles.stream(), unfitTables.stream()).toList();
    }

    public Map<String, String> settings(boolean needingRestart) {
        return changes.stream()
                .filter(change -> change.needsRestart() == needingRestart)
                .collect(Collectors.toMap(Change::option, Change::required, (first, second) -> first, TreeMap::new));
    }

    public ObjectNode toJson() {
        if (changes.isEmpty() && errors().isEmpty()) {
            return Json.object().put("status", "ok");
        }
        ObjectNode report = Json.object();
        ArrayNode wrong = report.putArray("config_errors");
        for (Change change : changes) {
            wrong.addObject()
                    .put("action", change.needsRestart() ? "restart" : "server_update")
                    .put("current", change.current())
                    .put("option", change.option())
                    .put("required", change.option().equals("server_id") ? "<unique ID>" : change.required());
        }
        report.set("errors", Json.tree(errors()));
        return report.put("restart_required", !settings(true).isEmpty()).put("status", "error");
    }
}
