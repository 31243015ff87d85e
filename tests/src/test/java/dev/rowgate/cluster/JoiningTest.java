package dev.rowgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.server.Session;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** How servers get the cluster's data: from binary logs, or by a clone. */
class JoiningTest extends SharedCluster {
    @Test
    void aCloneReportsProgressOutlastsItsWorkersAndIsMadeOnce() {
        String note = write();
        assertThat(OPERATOR.run("checkInstanceState", SPARE, "")
                        .at("/result/reason")
                        .asText())
                .isEqualTo("new");
        // So little data is copied in an instant. The delay makes the clone outlast many workers.
        OPERATOR.sql(SPARE, "CREATE DATABASE precious", "SET GLOBAL clone_delay_after_data_drop = 10");
        assertThat(OPERATOR.run("checkInstanceState", SPARE, "")
                        .at("/result/reason")
                        .asText())
                .isEqualTo("diverged");
        assertThat(OPERATOR.refused(422, "addInstance", SPARE, ""))
                .contains("set recoveryMethod to clone", "replaces the schemas precious");
        OPERATOR.run("setOption", null, "'disableClone': true");
        assertThat(OPERATOR.refused(422, "addInstance", SPARE, "'recoveryMethod': 'clone'"))
                .contains("disableClone");
        OPERATOR.run("setOption", null, "'disableClone': false, 'group_replication_recovery_retry_count': 11");

        String id =
                OPERATOR.begin("addInstance", SPARE, "'recoveryMethod': 'clone', 'label': 'fourth', 'memberWeight': 3");
        JsonNode midway =
                OPERATOR.workUntil(id, operation -> operation.path("progress").has("currentStage"));
        assertThat(midway.at("/progress/cloneState").asText()).isEqualTo("In Progress");
        assertThat(midway.at("/progress/currentStageProgress").asDouble(-1)).isBetween(0.0, 100.0);
        assertThat(midway.path("losses").toString()).contains("precious");

        OPERATOR.finish(id);

        assertThat(OPERATOR.value(SPARE, "SELECT begin_time FROM performance_schema.clone_status")
                        .substring(0, 19))
                .isEqualTo(midway.at("/progress/cloneStartTime").asText().substring(0, 19));
        assertThat(OPERATOR.sql(SPARE, "SELECT note FROM app.notes")).contains(note);
        assertThat(OPERATOR.sql(SPARE, "SHOW DATABASES")).doesNotContain("precious");
        assertThat(
                        OPERATOR.value(
                                SPARE,
                                "SELECT CONCAT(@@group_replication_member_weight, ' ', @@group_replication_recovery_retry_count)"))
                .isEqualTo("3 11");
        assertThat(OPERATOR.replicaSet().at("/topology/fourth/status").asText()).isEqualTo("ONLINE");

        SANDBOX.process(SPARE).kill();
        Waits.until(() -> OPERATOR.replicaSet().path("status").asText(), "OK_PARTIAL"::equals);
        Waits.until(() -> OPERATOR.replicaSet().at("/topology/fourth/status").asText(), "(MISSING)"::equals);
        assertThat(OPERATOR.refused(422, "removeInstance", SPARE, "")).contains("is down", "force");
        OPERATOR.run("removeInstance", SPARE, "'force': true");
        SANDBOX.start(SPARE);
        OPERATOR.checkUntil("ONLINE");
        assertThat(OPERATOR.value(SPARE, "SELECT member_state FROM performance_schema.replication_group_members"))
                .isEqualTo("OFFLINE");
    }

    @Test
    void aRecoveringMemberIsLeftAlone() {
        Address slow = OPERATOR.secondaries().get(0);
        OPERATOR.sql(slow, "STOP GROUP_REPLICATION");
        String missed = write();
        try (Session blocker = SANDBOX.connector().open(slow, Duration.ofMinutes(1))) {
            blocker.execute("LOCK TABLES app.notes READ");
            OPERATOR.sql(slow, "START GROUP_REPLICATION");

            assertThat(OPERATOR.checkUntil("ONLINE").path("needsPerson").asBoolean())
                    .isFalse();
            JsonNode member = Waits.until(
                    () -> OPERATOR.member(slow),
                    it -> it.at("/recovery/state").asText().equals("ON"));
            assertThat(member.path("status").asText()).isEqualTo("RECOVERING");
            assertThat(member.path("recoveryStatusText").asText()).isEqualTo("Distributed recovery in progress");
        }
        assertThat(OPERATOR.heal()).isEmpty();
        assertEveryMemberHas(List.of(missed));
    }

    @Test
    void aBlankReplacementIsClonedAndTakesOverTheMembersSettings() {
        Address replaced = OPERATOR.secondaries().get(0);
        String note = write();
        OPERATOR.run("setInstanceOption", replaced, "'group_replication_flow_control_hold_percent': 12");
        SANDBOX.server(replaced).erase();
        SANDBOX.start(replaced);

        assertThat(OPERATOR.heal()).containsExactly("clone onto " + replaced);

        assertEveryMemberHas(List.of(note));
        assertThat(OPERATOR.value(replaced, "SELECT @@group_replication_flow_control_hold_percent"))
                .isEqualTo("12");
        assertThat(OPERATOR.member(replaced).has("instanceErrors")).isFalse();
    }
}
