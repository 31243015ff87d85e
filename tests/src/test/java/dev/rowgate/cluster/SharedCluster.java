package dev.rowgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.core.setup.Installer;
import dev.rowgate.local.up.Backend;
import dev.rowgate.sandbox.Folders;
import dev.rowgate.sandbox.MysqlInstallation;
import dev.rowgate.sandbox.MysqlServer;
import dev.rowgate.sandbox.SandboxCluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** Three members, a spare server and Router, shared by the tests that extend this. Each leaves the cluster OK. */
abstract class SharedCluster {
    static final SandboxCluster SANDBOX;
    static final Path FOLDER;
    static final CuttingStore STORE;
    static final Operator OPERATOR;
    static final List<Address> MEMBERS;
    static final Address SPARE;
    static final String ADMIN_PASSWORD = "members-admin-password";

    static {
        try {
            FOLDER = Files.createTempDirectory("rowgate-cluster");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        SANDBOX = new SandboxCluster(
                MysqlInstallation.locate(System.getenv(), System.err::println), FOLDER, 4, ADMIN_PASSWORD);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            SANDBOX.erase();
            Folders.deleteTree(FOLDER);
        }));
        MEMBERS = SANDBOX.addresses().subList(0, 3);
        SPARE = SANDBOX.addresses().get(3);
        SANDBOX.startServers();
        SANDBOX.form(MEMBERS, line -> {});
        SANDBOX.startRouter();
        Backend.Running running = new Backend.Running(
                new ServerAddress(MysqlServer.HOST, SANDBOX.router().readWrite().port(), ServerAddress.Tls.REQUIRED),
                new Account(MysqlServer.ADMIN, ADMIN_PASSWORD),
                Api.DATA_ACCOUNT);
        running.asAdministrator(database -> {
            Installer.createDataAccount(database, Api.DATA_ACCOUNT, Deadline.after(Duration.ofMinutes(1)));
            return Installer.install(database, Api.PASSWORD, Deadline.after(Duration.ofMinutes(1)));
        });
        STORE = new CuttingStore(SANDBOX.store());
        OPERATOR = new Operator(SANDBOX, SANDBOX.connector(), STORE);
        throughRouter(
                "CREATE DATABASE app", "CREATE TABLE app.notes (id INT PRIMARY KEY AUTO_INCREMENT, note VARCHAR(80))");
    }

    /** Before, too, so that after one failure the other tests fail at once and do not wait in vain. */
    @BeforeEach
    @AfterEach
    void theClusterIsWhole() {
        JsonNode status = OPERATOR.get("/cluster/status");
        assertThat(status.at("/defaultReplicaSet/status").asText())
                .as("%s", status)
                .isEqualTo("OK");
        assertThat(status.at("/defaultReplicaSet/topology").findValuesAsText("address"))
                .containsExactlyInAnyOrderElementsOf(
                        MEMBERS.stream().map(Address::toString).toList());
        assertThat(status.at("/healing/concerns")).isEmpty();
        assertThat(status.path("healing").has("runningOperation")).isFalse();
    }

    static List<String> throughRouter(String... statements) {
        return Waits.untilItWorks(() -> OPERATOR.sql(SANDBOX.router().readWrite(), statements));
    }

    /** Writes a note through Router, and returns its text. */
    static String write() {
        String note = UUID.randomUUID().toString();
        throughRouter("INSERT INTO app.notes (note) VALUES ('" + note + "')");
        return note;
    }

    static void assertEveryMemberHas(Collection<String> notes) {
        for (Address member : MEMBERS) {
            Waits.until(
                    () -> OPERATOR.sql(member, "SELECT note FROM app.notes"),
                    found -> new HashSet<>(found).containsAll(notes));
        }
    }

    /** A transaction that the group knows nothing of, on a server that is out of it. Returns its GTID. */
    static String writeOutsideTheGroup(Address server, String note) {
        GtidSet before = GtidSet.parse(OPERATOR.value(server, "SELECT @@gtid_executed"));
        OPERATOR.sql(
                server,
                "SET GLOBAL super_read_only = OFF",
                "INSERT INTO app.notes (note) VALUES ('" + note + "')",
                "SET GLOBAL super_read_only = ON");
        return GtidSet.parse(OPERATOR.value(server, "SELECT @@gtid_executed"))
                .minus(before)
                .toString();
    }
}
