package dev.rowgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowgate.cluster.model.Json;
import dev.rowgate.sandbox.Commands;
import dev.rowgate.testing.TestMysql;
import dev.rowgate.testing.Up;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** {@code up --cluster}, {@code sandbox} and {@code cluster} as a user runs them. Each test continues the last. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UpClusterTest {
    private final List<String> acknowledged = new ArrayList<>();
    private Path dir;
    private Up up;

    @BeforeAll
    void start(@TempDir Path temporary) throws IOException {
        dir = temporary.resolve("dir");
        up = new Up(dir, Map.of(), "--cluster").ready();
    }

    @AfterAll
    void stop() {
        up.close();
    }

    @Test
    @Order(1)
    void theCommandShowsTablesStepsAndRefusals() {
        String secondary = members("SECONDARY").get(0);

        assertThat(rowgate("cluster", "status"))
                .contains("rowgate: OK.")
                .containsPattern(secondary + " +SECONDARY +R/O +ONLINE");
        assertThat(rowgate("cluster", "setInstanceOption", secondary, "memberWeight", "70", "--dry-run"))
                .contains("[1/2] Set and persist", "Nothing has changed");
        assertThat(rowgate("cluster", "setPrimaryInstance", secondary))
                .contains("[1/1] Make " + secondary, secondary + " is the primary.");
        assertThat(Json.parseObject(rowgate("cluster", "status", "--json"))
                        .at("/defaultReplicaSet/primary")
                        .asText())
                .isEqualTo(secondary);
        assertThat(up.shell(
                        "ROWGATE_ADMIN_PASSWORD=$PASSWORD '" + TestMysql.ROOT + "/rowgate' cluster routers --url $URL"))
                .contains(up.endpoint().at("/mysql/port").asText());
        assertThatThrownBy(() -> rowgate("cluster", "dissolve")).hasMessageContaining("set the option force");
        assertThatThrownBy(() -> rowgate("sandbox", "kill", "127.0.0.1:1")).hasMessageContaining("not in the sandbox");
    }

    @Test
    @Order(2)
    void aKilledPrimaryIsReplacedAndRejoinsWithNobodysHelp() {
        String primary = members("PRIMARY").get(0);
        write();

        rowgate("sandbox", "kill", primary);
        write();
        rowgate("sandbox", "start", primary);

        awaitWholeCluster();
        assertThat(members("SECONDARY")).contains(primary);
    }

    @Test
    @Order(3)
    void aRestartedUpComesBackThroughTheCheck() throws Exception {
        write();
        up.close();
        assertThat(up.processesInDir()).isEmpty();
        assertThatThrownBy(() -> rowgate("cluster", "status")).hasMessageContaining("no rowgate up is running");
        assertThat(new Up(dir, Map.of()).failure()).contains("was made with --cluster");

        up = new Up(dir, Map.of(), "--cluster").ready();

        assertThat(up.output()).contains("reboot from");
        awaitWholeCluster();
    }

    private void write() {
        String name = "product " + acknowledged.size();
        // An upsert, so that it can be sent again if the primary died while committing it.
        Waits.until(
                () -> up.shell(
                        "curl -u \"admin:$PASSWORD\" -X PUT \"$URL/tables/products/rows?upsert=name\" -d '{\"name\": \""
                                + name + "\", \"price\": 1}'"),
                reply -> Json.parseObject(reply).path("status").asInt() < 300);
        acknowledged.add(name);
    }

    private void awaitWholeCluster() {
        Waits.until(
                () -> up.get("/cluster/status"),
                status -> status.at("/defaultReplicaSet/status").asText().equals("OK")
                        && !status.path("healing").has("runningOperation"));
        assertThat(up.get("/tables/products/rows").findValuesAsText("name")).containsAll(acknowledged);
    }

    private List<String> members(String role) {
        return up.get("/cluster/status")
                .at("/defaultReplicaSet/topology")
                .valueStream()
                .filter(member -> member.path("memberRole").asText().equals(role))
                .map(member -> member.path("address").asText())
                .toList();
    }

    private String rowgate(String... arguments) {
        List<String> command =
                Commands.with(List.of(TestMysql.ROOT.resolve("rowgate").toString()), arguments);
        return Commands.run(Commands.with(command, "--dir", dir.toString()));
    }
}
