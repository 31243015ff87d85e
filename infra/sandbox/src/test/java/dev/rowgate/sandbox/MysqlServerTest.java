package dev.rowgate.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MysqlServerTest {
    private final MysqlInstallation installation = MysqlInstallation.locate(System.getenv(), System.out::println);

    @TempDir
    Path temporary;

    @Test
    void survivesAFailedStartAndTakesOverFromALeftoverProcess() throws Exception {
        Path folder = temporary.resolve(
                "a folder whose path is far too long for a socket ".repeat(3).strip());
        MysqlServer misconfigured = server(folder, "--no-such-option");
        assertThatThrownBy(misconfigured::start).hasMessageContaining("no-such-option");
        assertThat(misconfigured.process().isRunning()).isFalse();

        try (MysqlServer abandoned = server(folder);
                MysqlServer successor = server(folder)) {
            abandoned.start();
            try (Connection connection = abandoned.connect()) {
                connection.createStatement().execute("CREATE DATABASE kept");
            }
            successor.start();
            assertThat(abandoned.process().isRunning()).isFalse();
            try (Connection connection = successor.connect();
                    ResultSet found = connection.createStatement().executeQuery("SHOW DATABASES LIKE 'kept'")) {
                assertThat(found.next()).isTrue();
            }
        }
    }

    @Test
    void aRecordedIdThatNowBelongsToAnotherProcessIsLeftAlone() throws Exception {
        Process bystander = new ProcessBuilder("sleep", "60").start();
        try {
            Path pidFile = Files.writeString(temporary.resolve("process"), bystander.pid() + " 2020-01-01T00:00:00Z");
            ChildProcess.stopLeftover(pidFile);
            assertThat(bystander.isAlive()).isTrue();
        } finally {
            bystander.destroy();
        }
    }

    private MysqlServer server(Path folder, String... options) {
        return new MysqlServer(installation, folder, MysqlServer.freePort(), "secret", List.of(options));
    }
}
