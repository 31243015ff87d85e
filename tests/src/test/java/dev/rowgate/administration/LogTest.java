package dev.rowgate.administration;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.Settings;
import dev.rowgate.sandbox.Folders;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Deployment;
import dev.rowgate.testing.SecuredTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LogTest extends SecuredTest {
    private static final String LOG = "/services/admin/log";

    @TempDir
    Path temporary;

    @Test
    void aLoggerSwitchedThroughOneFunctionSwitchesInTheOthers() {
        api.execute("CREATE TABLE t (a TEXT)");
        assertThat(classesAfter(() -> admin.get("/tables/t/rows"))).containsExactly("server");
        admin.put("/admin/loggers", "{`loggers`:{`sql`:true,`Tables`:true,`AUTH`:true},`keep`:7}")
                .ok()
                .has("/loggers/SQL", "true")
                .has("/keep", "7");
        assertThat(classesAfter(() -> admin.get("/tables/t/rows?filter=EQ(a,'hush')")))
                .containsExactly("tables", "sql", "server");
        assertThat(api.log).anyMatch(line -> line.contains("SELECT `a`")).noneMatch(line -> line.contains("hush"));
        assertThat(classesAfter(() -> admin.sql("SELECT 'hush'"))).contains("sql");
        assertThat(api.log).noneMatch(line -> line.contains("hush"));
        assertThat(classesAfter(() -> api.anonymous().basic("nobody", "hush").get("/services/admin/logon")))
                .containsExactly("auth", "server");

        admin.post("/admin/loggers", "{`loggers`:{`sql`:false,`nope`:true}}").refused(400, "invalid", "nope");
        admin.post("/admin/loggers", "{`loggers`:{`server`:false}}").refused(400, "SERVER");
        admin.post("/admin/loggers", "{`loggers`:{`sql`:false}}").ok().has("/loggers/TABLES", "true");
        assertThat(classesAfter(() -> admin.get("/tables/t/rows"))).containsExactly("tables", "server");
    }

    @Test
    void theLogIsFilteredAndThenTailed() throws IOException {
        Path file = temporary.resolve("rowgate.log");
        Files.writeString(
                temporary.resolve("rowgate.log.1000"), entry(1, "auth", "log.auth.logon") + "\nnot an entry\n");
        Files.writeString(temporary.resolve("rowgate.log.2000"), entry(2, "server", "log.server.request") + "\n");
        Files.writeString(
                file,
                entry(3, "auth", "log.auth.refused") + "\n" + entry(4, "server", "log.server.request") + "\n{\"cut");
        try (Deployment reading = api.another(Map.of(Settings.LOG_FILE, file.toString()))) {
            Client root = reading.admin();
            Map.of(
                            "tail=0",
                            "1234",
                            "tail=3",
                            "234",
                            "class=AUTH&tail=1",
                            "3",
                            "session=2",
                            "2",
                            "msg=*.auth.?ogon",
                            "1",
                            "since=2024-01-02&until=2024-01-03T00:00:00Z",
                            "23",
                            "since=5m",
                            "")
                    .forEach((query, sessions) -> assertThat(root.get(LOG + "?" + query)
                                    .ok()
                                    .at("/lines")
                                    .valueStream()
                                    .map(line -> Json.parse(line.asText())
                                            .path("session")
                                            .asText())
                                    .collect(Collectors.joining()))
                            .as(query)
                            .isEqualTo(sessions));
            assertThat(root.header("Accept", "application/text")
                            .get(LOG + "?tail=1")
                            .body())
                    .startsWith("2024-01-04T00:00:00Z SERVER")
                    .hasLineCount(1);
            root.get(LOG + "?since=yesterday").refused(400, "yesterday");
            root.delete("/admin/loggers?keep=1").counts(1);
            assertThat(Folders.list(temporary, "*")).containsExactly(file, temporary.resolve("rowgate.log.2000"));
        }
    }

    private List<String> classesAfter(Runnable request) {
        api.log.clear();
        request.run();
        return api.log.stream()
                .map(line -> Json.parse(line).path("class").asText())
                .distinct()
                .toList();
    }

    private static String entry(int day, String loggerClass, String message) {
        ObjectNode entry = Json.object()
                .put("time", "2024-01-0" + day + "T00:00:00Z")
                .put("session", day)
                .put("class", loggerClass)
                .put("msg", message);
        return entry.set("args", Json.object().put("detail", "two\nlines")).toString();
    }
}
