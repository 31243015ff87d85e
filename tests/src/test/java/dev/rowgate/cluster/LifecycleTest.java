package dev.rowgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.metadata.Metadata;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.sandbox.MysqlInstallation;
import dev.rowgate.sandbox.MysqlServer;
import dev.rowgate.sandbox.Ports;
import dev.rowgate.sandbox.SandboxCluster;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One cluster's life on two servers of its own, from a stock server to dissolving. Each test continues the last. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class LifecycleTest {
    private static final String PASSWORD = "lifecycle-password";

    private Path folder;
    private SandboxCluster sandbox;
    private MysqlServer stockServer;
    private Operator operator;
    private Address first;
    private Address stock;

    @BeforeAll
    void start(@TempDir Path temporary) {
        folder = temporary;
        MysqlInstallation installation = MysqlInstallation.locate(System.getenv(), System.err::println);
        sandbox = new SandboxCluster(installation, folder, 1, PASSWORD);
        first = sandbox.addresses().get(0);
        stock = new Address(MysqlServer.HOST, Ports.freeBlock(1));
        stockServer = new MysqlServer(
                installation,
                folder.resolve("stock"),
                stock.port(),
                PASSWORD,
                List.of(),
                "[mysqld]\nreport_host=127.0.0.1\ngtid_mode=OFF\nenforce_gtid_consistency=OFF\npartial_revokes=ON\n");
        CompletableFuture<Void> starting = CompletableFuture.runAsync(sandbox::startServers);
        stockServer.start();
        starting.join();
        operator = new Operator(sandbox, sandbox.connector(), new CuttingStore(sandbox.store()));
    }

    @AfterAll
    void stop() {
        sandbox.erase();
        stockServer.erase();
        operator.close();
    }

    @Test
    @Order(1)
    void theCheckNamesUnfitTablesBeforeAnythingChanges() {
        operator.sql(
                first,
                "CREATE DATABASE shop",
                "CREATE TABLE shop.keyless (n INT, UNIQUE (n))",
                "CREATE TABLE shop.old (n INT PRIMARY KEY) ENGINE = MyISAM",
                "CREATE TABLE shop.fine (n INT NOT NULL, UNIQUE (n))",
                "INSERT INTO shop.fine VALUES (1)");

        assertThat(operator.run("checkInstanceConfiguration", first, "").at("/result/errors"))
                .map(JsonNode::asText)
                .containsExactly("shop.keyless has no primary key", "shop.old uses MyISAM, not InnoDB");
        assertThat(operator.refused(422, "createCluster", first, "'name': 'shop'"))
                .contains("shop.keyless", "shop.old");
        assertThat(operator.api().get("/cluster/status").status()).isEqualTo(404);

        operator.sql(first, "DROP TABLE shop.keyless, shop.old");
        assertThat(operator.run("checkInstanceConfiguration", first, "").path("result"))
                .hasToString("{\"status\":\"ok\"}");
    }

    @Test
    @Order(2)
    void aStockServerIsConfiguredAndRestarted() {
        JsonNode found = operator.run("checkInstanceConfiguration", stock, "").path("result");
        assertThat(found.path("config_errors").findValuesAsText("option"))
                .contains("enforce_gtid_consistency", "gtid_mode", "server_id");
        assertThat(found.path("restart_required").asBoolean()).isTrue();
        assertThat(operator.refused(422, "createCluster", stock, "'name': 'shop'"))
                .contains("gtid_mode is OFF");

        JsonNode unfinished = operator.run(
                "configureInstance", stock, "'clusterAdmin': 'dba', 'clusterAdminPassword': 'dba-password'");
        assertThat(unfinished.at("/result/restart_required").asBoolean()).isTrue();
        operator.runTwice("configureInstance", stock, "'restart': true, 'applierWorkerThreads': 2");

        assertThat(operator.run("checkInstanceConfiguration", stock, "")
                        .at("/result/status")
                        .asText())
                .isEqualTo("ok");
        try (Session dba = new Connector(Credentials.of("dba", "dba-password")).open(stock, Duration.ofSeconds(30))) {
            assertThat(dba.value("SELECT CONCAT(@@replica_parallel_workers, ' [', @@gtid_executed, ']')"))
                    .isEqualTo("2 []");
        }
    }

    @Test
    @Order(3)
    void aMultiPrimaryClusterIsCreatedOnXcomWithVerifiedCertificates() throws Exception {
        String options =
                "'name': 'shop', 'multiPrimary': true, 'communicationStack': 'XCOM', 'memberSslMode': 'VERIFY_IDENTITY',"
                        + " 'ipAllowlist': '127.0.0.1/32', 'localAddress': '" + Ports.freeBlock(1) + "'";
        assertThat(operator.refused(422, "createCluster", first, options)).contains("needs ssl_ca");
        Certificates files = Certificates.make(folder);
        for (Address server : List.of(first, stock)) {
            operator.sql(
                    server,
                    "SET PERSIST ssl_ca = '%1$s', PERSIST ssl_cert = '%1$s', PERSIST ssl_key = '%2$s'"
                            .formatted(files.certificate(), files.key()),
                    "ALTER INSTANCE RELOAD TLS");
        }

        operator.runTwice("createCluster", first, options);
        // The first server had data before it was a cluster, so an empty one is cloned.
        JsonNode added = operator.run("addInstance", stock, "'localAddress': '127.0.0.1:" + Ports.freeBlock(1) + "'");

        assertThat(added.at("/result/recoveryMethod").asText()).isEqualTo("clone");
        JsonNode set = operator.get("/cluster/status?extended=1").path("defaultReplicaSet");
        assertThat(Stream.of("ssl", "communicationStack", "topologyMode")
                        .map(field -> set.path(field).asText()))
                .containsExactly("VERIFY_IDENTITY", "XCOM", "Multi-Primary");
        assertThat(set.path("topology").findValuesAsText("mode")).containsExactly("R/W", "R/W");
        assertThat(
                        operator.value(
                                stock,
                                "SELECT CONCAT(@@group_replication_ip_allowlist, ' ', @@group_replication_recovery_ssl_verify_server_cert)"))
                .isEqualTo("127.0.0.1/32 1");
        assertThat(operator.sql(stock, "SELECT n FROM shop.fine")).containsExactly("1");
    }

    @Test
    @Order(4)
    void aRebootSwitchesTheCommunicationStack() {
        operator.run("switchToSinglePrimaryMode", first, "");
        Stream.of(stock, first).forEach(member -> operator.sql(member, "STOP GROUP_REPLICATION"));

        operator.run("rebootClusterFromCompleteOutage", null, "'switchCommunicationStack': 'MYSQL'");

        JsonNode set = operator.get("/cluster/status?extended=1").path("defaultReplicaSet");
        assertThat(set.path("communicationStack").asText()).isEqualTo("MYSQL");
        assertThat(set.path("topology").findValuesAsText("status")).containsExactly("ONLINE", "ONLINE");
    }

    @Test
    @Order(5)
    void aGroupWithoutMetadataIsAdoptedAndRouterBootstrapsFromIt() {
        operator.run("dropMetadataSchema", null, "'force': true");
        assertThat(operator.sql(stock, "SHOW DATABASES")).doesNotContain(Metadata.SCHEMA);
        operator.checkUntil("NO_CLUSTER");
        assertThat(operator.refused(422, "createCluster", stock, "'name': 'adopted'"))
                .contains("adoptFromGR");
        assertThat(operator.refused(
                        400,
                        "createCluster",
                        stock,
                        "'name': 'adopted', 'adoptFromGR': true, 'memberSslMode': 'DISABLED'"))
                .contains("cannot be used");

        operator.runTwice("createCluster", stock, "'name': 'adopted', 'adoptFromGR': true");

        assertThat(operator.get("/cluster/describe").at("/defaultReplicaSet/topology"))
                .hasSize(2);
        sandbox.startRouter();
        assertThat(operator.sql(
                        sandbox.router().readWrite(),
                        "INSERT INTO shop.fine VALUES (2)",
                        "SELECT COUNT(*) FROM shop.fine"))
                .containsExactly("2");
        sandbox.router().close();
    }

    @Test
    @Order(6)
    void aMemberThatMissedPurgedLogsIsNotClonedUnasked() {
        Address primary = operator.primary();
        Address away = operator.secondaries().get(0);
        operator.sql(away, "STOP GROUP_REPLICATION");
        String latestLog = operator
                .sql(primary, "INSERT INTO shop.fine VALUES (3)", "FLUSH LOCAL BINARY LOGS", "SHOW BINARY LOGS")
                .stream()
                .reduce((older, newer) -> newer)
                .orElseThrow();
        Waits.until(
                () -> operator.sql(primary, "PURGE BINARY LOGS TO '" + latestLog + "'", "SHOW BINARY LOGS"),
                logs -> logs.size() == 1);

        assertThat(operator.run("checkInstanceState", away, "").path("result"))
                .hasToString("{\"reason\":\"all_purged\",\"state\":\"warning\"}");
        assertThat(operator.checkUntil("ONLINE_PARTIAL").path("concerns").toString())
                .contains("only a clone");
        assertThat(operator.refused(422, "rejoinInstance", away, "")).contains("purged", "replaces the schemas shop");
    }

    @Test
    @Order(7)
    void aDissolvedClusterKeepsItsDataAndIsNotBroughtBack() {
        Address primary = operator.primary();
        Address away = operator.secondaries().get(0);
        assertThat(operator.refused(422, "dissolve", null, "")).contains(away + " is not ONLINE");

        operator.run("dissolve", null, "'force': true");

        assertThat(operator.sql(primary, "SELECT n FROM shop.fine")).containsExactly("1", "2", "3");
        assertThat(operator.sql(primary, "SELECT user FROM mysql.user WHERE user LIKE 'mysql_innodb_cluster%'"))
                .isEmpty();
        assertThat(operator.value(primary, "SELECT member_state FROM performance_schema.replication_group_members"))
                .isEqualTo("OFFLINE");
        // The member that was away still has the metadata.
        assertThat(operator.sql(away, "SHOW DATABASES")).contains(Metadata.SCHEMA);
        operator.checkUntil("NO_CLUSTER");
        assertThat(operator.refused(422, "dropMetadataSchema", away, "'force': true"))
                .contains("clearReadOnly");
        operator.runTwice("dropMetadataSchema", away, "'force': true, 'clearReadOnly': true");
        assertThat(operator.sql(away, "SHOW DATABASES")).doesNotContain(Metadata.SCHEMA);
    }
}
