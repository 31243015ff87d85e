package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.setup.Installer;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.TestMysql;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class MigrationsTest extends ApiTest {
    private final Deadline deadline = Deadline.after(Duration.ofMinutes(1));

    @Test
    void everyMigrationCanRunAgainAndFromSeveralPlacesAtOnce() {
        List<String> applied = api.query("SELECT number FROM rowgate.migrations");
        List<String> users = api.query("SELECT * FROM rowgate.users");
        api.execute("DELETE FROM rowgate.migrations");
        assertThat(together(
                        3,
                        i -> TestMysql.get()
                                .withData(database -> Installer.install(database, TestMysql.ADMIN_PASSWORD, deadline))))
                .containsOnly(true);
        assertThat(api.query("SELECT number FROM rowgate.migrations"))
                .isEqualTo(applied)
                .startsWith("1");
        assertThat(api.query("SELECT * FROM rowgate.users")).isEqualTo(users);
    }

    @Test
    void aSchemaFromALaterReleaseIsLeftAlone() {
        api.execute("INSERT INTO rowgate.migrations (number) VALUES (999)");
        try {
            assertThatThrownBy(
                            () -> TestMysql.get().withData(database -> Installer.install(database, "other", deadline)))
                    .hasMessageContaining("later Rowgate");
        } finally {
            api.execute("DELETE FROM rowgate.migrations WHERE number = 999");
        }
    }

    @Test
    void installingAgainNeverWidensTheDataAccount() {
        String grantsRun = "SHOW GLOBAL STATUS LIKE 'Com_grant'";
        List<String> before = api.query(grantsRun);
        TestMysql.get().asAdministrator(database -> {
            Installer.createDataAccount(database, TestMysql.get().dataAccount(), deadline);
            return true;
        });
        assertThat(api.query(grantsRun)).isEqualTo(before);
    }
}
