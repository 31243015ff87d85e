package dev.rowgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.sandbox.Folders;
import dev.rowgate.sandbox.MysqlServer;
import dev.rowgate.sandbox.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** AdminAPI's reports and operations on a running cluster. */
class OperationsTest extends SharedCluster {
    @Test
    void statusHasShellsShapeAtEachLevel() {
        assertEveryMemberHas(List.of(write()));
        Address primary = OPERATOR.primary();
        String secondary =
                "/defaultReplicaSet/topology/" + OPERATOR.secondaries().get(0);
        List<JsonNode> levels = IntStream.rangeClosed(0, 3)
                .mapToObj(level -> OPERATOR.get("/cluster/status?extended=" + level))
                .toList();

        JsonNode plain = levels.get(0);
        assertThat(plain.path("clusterName").asText()).isEqualTo("rowgate");
        assertThat(plain.at("/defaultReplicaSet/ssl").asText()).isEqualTo("REQUIRED");
        assertThat(plain.at("/defaultReplicaSet/statusText").asText())
                .isEqualTo("Cluster is ONLINE and can tolerate up to ONE failure.");
        assertThat(plain.at("/defaultReplicaSet/topology/" + primary + "/mode").asText())
                .isEqualTo("R/W");
        assertThat(plain.at(secondary).fieldNames())
                .toIterable()
                .containsExactlyInAnyOrder(
                        "address", "memberRole", "mode", "readReplicas", "replicationLag", "role", "status", "version");
        assertThat(levels.get(1).at("/defaultReplicaSet/groupName").asText())
                .isEqualTo(OPERATOR.value(primary, "SELECT @@group_replication_group_name"));
        assertThat(levels.get(1).at("/defaultReplicaSet/GRProtocolVersion").asText())
                .matches("\\d+\\.\\d+\\.\\d+");
        assertThat(levels.get(1).at(secondary + "/fenceSysVars")).hasToString("[\"read_only\",\"super_read_only\"]");
        assertThat(levels.get(1).at(secondary).has("transactions")).isFalse();
        assertThat(levels.get(2).at(secondary + "/transactions/appliedCount").isIntegralNumber())
                .isTrue();
        assertThat(levels.get(2).at(secondary + "/transactions").has("workers")).isFalse();
        assertThat(levels.get(3).at(secondary + "/transactions/workers"))
                .hasSize(levels.get(1).at(secondary + "/applierWorkerThreads").asInt());
        assertThat(levels.get(3).at(secondary + "/transactions/workers").findValues("applyTime"))
                .isNotEmpty();
        assertThat(levels.get(3)
                        .at(secondary + "/transactions/connection/lastQueued/transaction")
                        .asText())
                .contains(":");
        assertThat(OPERATOR.get("/cluster/describe")
                        .at("/defaultReplicaSet/topology")
                        .findValuesAsText("role"))
                .containsExactly("HA", "HA", "HA");
    }

    @Test
    void statusShowsHowFarAMemberLags() {
        Address slow = OPERATOR.secondaries().get(0);
        try (Session blocker = SANDBOX.connector().open(slow, Duration.ofMinutes(1))) {
            blocker.execute("LOCK TABLES app.notes READ");
            write();

            Waits.until(
                    () -> OPERATOR.member(slow).path("replicationLag").asText(),
                    lag -> lag.matches("00:0\\d:\\d\\d\\.\\d{6}"));
            assertThat(OPERATOR.api().check().path("lagSeconds").asDouble()).isPositive();
        }
        Waits.until(() -> OPERATOR.member(slow).path("replicationLag").asText(), "applier_queue_applied"::equals);
    }

    @Test
    void routerFollowsAChangeOfPrimaryAndOnlyOneOperationRunsAtATime() {
        Address next = OPERATOR.secondaries().get(0);

        String id = OPERATOR.begin("setPrimaryInstance", next, "'runningTransactionsTimeout': 30");
        assertThat(OPERATOR.refused(409, "setOption", null, "'memberWeight': 10"))
                .contains(id);
        OPERATOR.finish(id);

        assertThat(OPERATOR.primary()).isEqualTo(next);
        Waits.until(() -> throughRouter("SELECT @@port").get(0), Integer.toString(next.port())::equals);
        assertThat(OPERATOR.run("setPrimaryInstance", next, "").path("steps")).isEmpty();
    }

    @Test
    void aCancelledOperationTakesNoFurtherStep() {
        Address primary = OPERATOR.primary();
        String id = OPERATOR.begin("setPrimaryInstance", OPERATOR.secondaries().get(0), "");

        OPERATOR.run("cancelOperation", null, "'id': '" + id + "'");
        OPERATOR.api().work();

        assertThat(OPERATOR.get("/cluster/operations/" + id).path("error").asText())
                .isEqualTo("Cancelled by admin.");
        assertThat(OPERATOR.primary()).isEqualTo(primary);
    }

    @Test
    void switchingModesSetsTheAutoIncrementRules() {
        String increments = "SELECT CONCAT(@@global.auto_increment_increment, '+', @@global.auto_increment_offset)";

        OPERATOR.runTwice("switchToMultiPrimaryMode", null, "");

        assertThat(OPERATOR.replicaSet().has("primary")).isFalse();
        assertThat(OPERATOR.get("/cluster/describe")
                        .at("/defaultReplicaSet/topologyMode")
                        .asText())
                .isEqualTo("Multi-Primary");
        assertThat(MEMBERS).map(member -> OPERATOR.value(member, increments)).containsExactly("7+2", "7+3", "7+4");
        MEMBERS.forEach(member -> OPERATOR.sql(member, "INSERT INTO app.notes (note) VALUES (@@port)"));
        assertEveryMemberHas(
                MEMBERS.stream().map(member -> Integer.toString(member.port())).toList());
        assertThat(OPERATOR.refused(422, "setPrimaryInstance", MEMBERS.get(0), ""))
                .contains("switchToSinglePrimaryMode");

        OPERATOR.runTwice("switchToSinglePrimaryMode", MEMBERS.get(1), "");

        assertThat(OPERATOR.primary()).isEqualTo(MEMBERS.get(1));
        assertThat(MEMBERS).map(member -> OPERATOR.value(member, increments)).containsOnly("1+2");
    }

    @Test
    void optionsAreSetPersistedAndShown() {
        Address one = MEMBERS.get(2);
        String persisted = "SELECT variable_value FROM performance_schema.persisted_variables WHERE variable_name = ";

        OPERATOR.runTwice(
                "setOption",
                null,
                "'exitStateAction': 'offline_mode', 'autoRejoinTries': 5.0, 'clone_enable_compression': true");
        OPERATOR.run("setOption", null, "'option': 'expelTimeout', 'value': 1");
        OPERATOR.run(
                "setOption", null, "'consistency': 'EVENTUAL', 'clusterName': 'shop', 'tag:owner': 'a\\u0027; -- b'");
        OPERATOR.runTwice(
                "setInstanceOption",
                one,
                "'memberWeight': 7, 'label': 'third', 'group_replication_flow_control_period': 2");

        assertThat(MEMBERS)
                .map(member -> OPERATOR.value(member, persisted + "'group_replication_autorejoin_tries'"))
                .containsOnly("5");
        assertThat(MEMBERS)
                .map(member -> OPERATOR.value(member, "SELECT @@group_replication_member_weight"))
                .containsExactly("50", "50", "7");
        JsonNode options = OPERATOR.get("/cluster/options?all=true");
        assertThat(options.path("clusterName").asText()).isEqualTo("shop");
        assertThat(options.at("/defaultReplicaSet/tags/global/0/value").asText())
                .isEqualTo("a'; -- b");
        assertThat(options.at("/defaultReplicaSet/topology/third"))
                .map(each -> each.path("option").asText(each.path("variable").asText()) + "="
                        + each.path("value").asText())
                .contains(
                        "memberWeight=7",
                        "expelTimeout=1",
                        "consistency=EVENTUAL",
                        "exitStateAction=OFFLINE_MODE",
                        "clone_enable_compression=ON",
                        "group_replication_flow_control_period=2",
                        "group_replication_start_on_boot=OFF");

        OPERATOR.run(
                "setOption",
                null,
                "'expelTimeout': 0, 'consistency': 1, 'clusterName': 'rowgate', 'tag:owner': null, 'memberWeight': 50, 'clone_enable_compression': false");
        OPERATOR.run("setInstanceOption", one, "'label': '" + one + "'");
        assertThat(OPERATOR.get("/cluster/options").at("/defaultReplicaSet/tags/global"))
                .isEmpty();
        assertThat(OPERATOR.value(one, "SELECT @@global.group_replication_consistency"))
                .isEqualTo("BEFORE_ON_PRIMARY_FAILOVER");
    }

    @Test
    void routerKeepsReadsFromAHiddenMember() {
        List<Address> secondaries = OPERATOR.secondaries();
        Supplier<Set<Integer>> readers = () -> Stream.generate(() ->
                        Waits.untilItWorks(() -> OPERATOR.value(SANDBOX.router().readOnly(), "SELECT @@port")))
                .limit(4)
                .map(Integer::valueOf)
                .collect(Collectors.toSet());

        OPERATOR.run("setInstanceOption", secondaries.get(0), "'tag:_hidden': true");
        Waits.until(readers, Set.of(secondaries.get(1).port())::equals);

        OPERATOR.run("setInstanceOption", secondaries.get(0), "'tag:_hidden': false");
        Waits.until(
                readers, Set.of(secondaries.get(0).port(), secondaries.get(1).port())::equals);
    }

    @Test
    void routersAreListedAndRemoved() {
        throughRouter(
                "INSERT INTO mysql_innodb_cluster_metadata.routers (router_name, product_name, address) VALUES ('old', 'MySQL Router', 'gone')");

        JsonNode routers = OPERATOR.get("/cluster/routers").path("routers");
        assertThat(routers.at("/127.0.0.1::sandbox/rwPort").asInt())
                .isEqualTo(SANDBOX.router().readWrite().port());
        assertThat(routers.at("/127.0.0.1::sandbox/version").asText()).matches("\\d+\\.\\d+\\.\\d+");
        OPERATOR.run("removeRouterMetadata", null, "'routerDef': 'gone::old'");

        assertThat(OPERATOR.get("/cluster/routers").path("routers").fieldNames())
                .toIterable()
                .containsExactly("127.0.0.1::sandbox");
        assertThat(OPERATOR.refused(400, "removeRouterMetadata", null, "'routerDef': 'gone::old'"))
                .contains("no Router");
    }

    @Test
    void accountsGetWhatTheyNeedAndTheirPasswordsAppearNowhere() throws IOException {
        String first = "first-unmistakable-password";
        String second = "second'); -- \\ pässword";
        String id =
                OPERATOR.begin("setupRouterAccount", null, "'user': 'router@127.0.0.1', 'password': '" + first + "'");
        String journalWhilePending = journal();
        OPERATOR.finish(id);
        assertThat(OPERATOR.refused(422, "setupRouterAccount", null, "'user': 'router@127.0.0.1', 'password': 'x'"))
                .contains("update");
        OPERATOR.run(
                "setupRouterAccount",
                null,
                "'user': 'router@127.0.0.1', 'update': true, 'passwordExpiration': 90, 'password': 'second\\u0027); -- \\\\ pässword'");

        try (Session router = new Connector(Credentials.of("router", second))
                .open(OPERATOR.secondaries().get(0), Duration.ofSeconds(30))) {
            assertThat(router.column("SELECT label FROM mysql_innodb_cluster_metadata.v2_instances"))
                    .hasSize(3);
            assertThatThrownBy(() -> router.query("SELECT * FROM app.notes")).hasMessageContaining("denied");
        }
        assertThat(throughRouter("SELECT password_lifetime FROM mysql.user WHERE user = 'router'"))
                .containsExactly("90");
        assertThat(journalWhilePending + journal() + OPERATOR.api().transcript)
                .contains("setupRouterAccount")
                .doesNotContain(first, "ssword'", "pässword", ADMIN_PASSWORD, "aZ9-");
    }

    @Test
    void aMemberCanRejoinAfterTheRecoveryPasswordsWereReset() {
        String hashes = "SELECT HEX(authentication_string) FROM mysql.user WHERE user LIKE 'mysql_innodb_cluster_%'";
        Address away = OPERATOR.secondaries().get(0);
        List<String> before = throughRouter(hashes);

        OPERATOR.run("resetRecoveryAccountsPassword", null, "");
        assertThat(throughRouter(hashes)).hasSize(3).doesNotContainAnyElementsOf(before);

        OPERATOR.sql(away, "STOP GROUP_REPLICATION");
        assertThat(OPERATOR.refused(422, "resetRecoveryAccountsPassword", null, ""))
                .contains(away + " ONLINE");
        OPERATOR.run("resetRecoveryAccountsPassword", null, "'force': true");
        String missed = write();

        assertThat(OPERATOR.runTwice("rejoinInstance", away, "")
                        .at("/result/recoveryMethod")
                        .asText())
                .isEqualTo("incremental");
        assertEveryMemberHas(List.of(missed));
    }

    @Test
    void theAdminAccountCanRemoveThePrimaryAndAddItBackAndTheCheckLeavesItAloneMeanwhile() {
        OPERATOR.run("setupAdminAccount", null, "'user': 'dba', 'password': 'dba-password'");
        Connector dba = new Connector(Credentials.of("dba", "dba-password"));
        Address leaving = OPERATOR.primary();
        try (Session session = dba.open(leaving, Duration.ofSeconds(30));
                Operator limited = new Operator(SANDBOX, dba, STORE)) {
            assertThatThrownBy(() -> session.execute("DELETE FROM app.notes")).hasMessageContaining("denied");
            SANDBOX.process(SPARE).close();

            limited.runTwice("removeInstance", leaving, "");

            assertThat(OPERATOR.checkUntil("ONLINE").path("status").asText()).isEqualTo("OK_NO_TOLERANCE");
            assertThat(OPERATOR.value(leaving, "SELECT @@super_read_only")).isEqualTo("1");
            assertThat(throughRouter("SELECT user FROM mysql.user WHERE user LIKE 'mysql_innodb_cluster_%'"))
                    .hasSize(2);
            String missed = write();
            assertThat(limited.run("checkInstanceState", leaving, "").path("result"))
                    .hasToString("{\"reason\":\"recoverable\",\"state\":\"ok\"}");

            limited.runTwice("addInstance", leaving, "");
            assertEveryMemberHas(List.of(missed));
        } finally {
            SANDBOX.start(SPARE);
        }
    }

    @Test
    void rescanMendsTheMetadata() {
        Address hidden = OPERATOR.secondaries().get(0);
        throughRouter(
                "UPDATE mysql_innodb_cluster_metadata.clusters SET primary_mode = 'mm'",
                "UPDATE mysql_innodb_cluster_metadata.instances SET address = '" + SPARE
                        + "', instance_name = 'ghost', attributes = '{}' WHERE address = '" + hidden + "'");
        MEMBERS.forEach(member -> Waits.until(
                () -> OPERATOR.sql(member, "SELECT instance_name FROM mysql_innodb_cluster_metadata.instances"),
                names -> names.contains("ghost")));

        JsonNode found = OPERATOR.run("rescan", null, "").path("result");
        assertThat(found.at("/newlyDiscoveredInstances/0/host").asText()).isEqualTo(hidden.toString());
        assertThat(found.at("/unavailableInstances/0/label").asText()).isEqualTo("ghost");
        assertThat(found.path("newTopologyMode").asText()).isEqualTo("Single-Primary");
        assertThat(OPERATOR.member(hidden).path("instanceErrors").toString()).contains("rescan");

        OPERATOR.runTwice(
                "rescan",
                null,
                "'addInstances': 'auto', 'removeInstances': ['" + SPARE + "'], 'updateTopologyMode': true");

        assertThat(OPERATOR.run("rescan", null, "").path("result").findValues("host"))
                .isEmpty();
        assertThat(OPERATOR.get("/cluster/describe")
                        .at("/defaultReplicaSet/topologyMode")
                        .asText())
                .isEqualTo("Single-Primary");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            400 | explode                     |        |                                            | Unknown operation 'explode'
            400 | setPrimaryInstance          |        |                                            | needs "instance"
            400 | setPrimaryInstance          | spare  |                                            | is not a member
            400 | setPrimaryInstance          | member | 'dryrun': true                             | Unknown option 'dryrun'
            400 | setPrimaryInstance          | member | 'dryRun': null                             | dryRun must be true or false
            400 | dissolve                    | member | 'force': true                              | takes no instance
            400 | addInstance                 | spare  | 'recoveryMethod': 'magic'                  | auto, clone, incremental
            400 | addInstance                 | spare  | 'label': 'two words'                       | A label has
            400 | addInstance                 | spare  | 'ipAllowlist': '10.0.0.0/8'                | XCOM
            422 | addInstance                 | closed |                                            | is unreachable
            400 | setOption                   |        | 'memberWeight': 101                        | from 0 to 100
            400 | setOption                   |        | 'autoRejoinTries': 1, 'expelTimeout': 3601 | from 0 to 3600
            400 | setOption                   |        | 'memberWeight': 1.5                        | whole number
            400 | setOption                   |        | 'exitStateAction': 'PANIC'                 | READ_ONLY, ABORT_SERVER
            400 | setOption                   |        | 'clone_max_concurrency': 0                 | from 1 to 128
            400 | setOption                   |        | 'group_replication_bootstrap_group': true  | can be read but not set
            400 | setOption                   |        | 'sql_mode': ''                             | Unknown option
            400 | setOption                   |        | 'label': 'a'                               | setInstanceOption
            400 | setOption                   |        | 'tag:_mine': 1                             | starts with a letter
            400 | setInstanceOption           | member | 'consistency': 'AFTER'                     | Use setOption
            400 | setupAdminAccount           |        | 'user': 'rowgate_admin', 'update': true    | relies on
            400 | setupAdminAccount           |        | 'user': 'someone'                          | password is required
            422 | createCluster               | spare  | 'name': 'second'                           | already a cluster
            422 | dissolve                    |        |                                            | ends replication and failover
            422 | dropMetadataSchema          |        |                                            | Routers stop routing
            """)
    void badInputIsRefusedBeforeAnythingChanges(
            int status, String operation, String instance, String options, String reason) {
        Address address = instance == null
                ? null
                : Map.of(
                                "spare",
                                SPARE,
                                "member",
                                MEMBERS.get(2),
                                "closed",
                                new Address(MysqlServer.HOST, Ports.freeBlock(1)))
                        .get(instance);

        assertThat(OPERATOR.refused(status, operation, address, options == null ? "" : options))
                .contains(reason);
    }

    private static String journal() throws IOException {
        StringBuilder all = new StringBuilder();
        for (Path file : Folders.list(FOLDER.resolve("journal"), "*")) {
            all.append(Files.readString(file));
        }
        return all.toString();
    }
}
