package dev.rowgate.sandbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MysqlInstallationTest {
    @ParameterizedTest
    @CsvSource({
        "/usr/sbin/mysqld  Ver 9.7.4-1 for Linux on x86_64 ((Debian)), true",
        "/usr/sbin/mysqld  Ver 8.0.39-0ubuntu0.22.04.1 for Linux on x86_64 ((Ubuntu)), true",
        "mysqld  Ver 5.7.44 for Linux on x86_64 (MySQL Community Server (GPL)), false",
        "mysqld  Ver 10.11.6-MariaDB-0+deb12u1 for debian-linux-gnu on x86_64 (Debian 12), false"
    })
    void takesOnlyOracleMysqlFromVersion8(String versionLine, boolean supported) {
        assertThat(MysqlInstallation.isSupportedVersion(versionLine)).isEqualTo(supported);
    }

    @Test
    void aWrongHomeIsAnErrorAndNotPassedOver(@TempDir Path empty) {
        assertThatThrownBy(() -> MysqlInstallation.locate(Map.of("ROWGATE_MYSQL_HOME", empty.toString()), line -> {}))
                .hasMessageContaining("ROWGATE_MYSQL_HOME is " + empty);
    }

    @Test
    void theMirrorIsDebiansOwnArchive() {
        String printed = """
                'https://vendor.example/linux/debian/dists/bookworm/InRelease' a 0
                'http://mirror.example/debian-security/dists/bookworm-security/InRelease' b 0
                'http://mirror.example/debian/dists/bookworm/InRelease' c 0
                """;
        assertThat(DistributionPackages.mirrorIn(printed)).contains("http://mirror.example/debian");
    }
}
