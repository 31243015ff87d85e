package dev.rowgate.api;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.core.error.Limits;
import dev.rowgate.core.json.Json;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Client;
import java.nio.charset.Charset;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConventionsTest extends ApiTest {
    @BeforeEach
    void createTable() {
        api.execute("CREATE TABLE t (id INT PRIMARY KEY, v LONGTEXT, j JSON)");
    }

    @Test
    void heartbeatAndUpNeedNoCredentials() {
        api.log.clear();
        assertThat(api.anonymous().get("/admin/heartbeat").ok().body()).isEmpty();
        assertThat(api.log).isEmpty();
        api.anonymous().get("/services/up").ok().has("/server/api", "1");
        assertThat(api.anonymous()
                        .header("Accept", "application/text")
                        .get("/services/up")
                        .body())
                .startsWith("Rowgate ");
    }

    @Test
    void mistakesInTheRequestLineAreNamed() {
        admin.get("/nothing/here").refused(404, "/nothing/here");
        admin.get("/").refused(404);
        admin.get("/tables//rows").refused(404);
        assertThat(admin.post("/tables/t/rows", "{}").refused(405).headers())
                .containsEntry("Allow", "GET, PUT, PATCH, DELETE");
        admin.get("/tables/@sql").refused(405);
        admin.get("/tables/t/rows?fliter=EQ(id,1)").refused(400, "fliter");
        admin.get("/tables/t/rows?limit=1&limit=2").refused(400, "limit", "once");
        admin.get("/tables/%ff/rows").refused(400, "UTF-8");
        admin.get("/dsns/missing/tables").refused(404, "missing");
        admin.put("/tables/t/rows?transaction=1", "{`id`:1}").refused(501, "@transaction");
        admin.header("Accept", "application/xml").get("/tables").refused(400, "Accept");
        admin.header("Accept", "application/vnd.ego.rowcount+json")
                .get("/tables")
                .ok();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void aBodyIsReadHoweverItWasSaved(String charset) {
        Client mislabelling = admin.header("Content-Type", "application/x-www-form-urlencoded");
        mislabelling
                .put(
                        "/tables/t/rows",
                        "\uFEFF{\r\n\"id\": 1,\r\n\"v\": \"caf\u00e9\"}\r\n".getBytes(Charset.forName(charset)))
                .counts(1);
        mislabelling
                .put("/tables/t/rows", "{\"id\": 2, \"v\": \"caf\u00e9\"}".getBytes(Charset.forName(charset)))
                .counts(1);
        assertThat(api.query("SELECT v FROM t")).containsExactly("caf\u00e9", "caf\u00e9");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "''                       | needs a JSON body",
                "{`id`: 1,}               | line 1, column 10",
                "{`id`: 1} {`id`: 2}      | more text",
                "{`id`: 1, `id`: 2}       | Duplicate",
                "{`id`: 1, `ID`: 2}       | twice",
                "{`id`: 1, `v`: `\\ud800`} | surrogate",
                "{`id`: 1e999999999}      | out of range",
                "{`id`: 1e99999999999}    | out of range",
                "[{`id`: 1}, 2]           | must be a JSON object",
                "null                     | must be a JSON object"
            })
    void aBadBodyIsExplained(String body, String cause) {
        admin.put("/tables/t/rows", body).refused(400, cause);
        assertThat(api.query("SELECT * FROM t")).isEmpty();
    }

    @Test
    void aBodyInALegacyCodePageIsRefusedAndNotGuessedAt() {
        admin.put("/tables/t/rows", "{\"id\":1,\"v\":\"caf\u00e9\"}".getBytes(ISO_8859_1))
                .refused(400, "UTF-8", "byte 17");
    }

    @Test
    void eachLimitIsNamed() {
        admin.put("/tables/t/rows", "{`id`:1,`v`:`" + "x".repeat(Limits.BODY_BYTES) + "`}")
                .refused(413, "4 MB");
        admin.put("/tables/t/rows", rows(10_001)).refused(413, "10,000");
        admin.transaction("[" + "{`operation`:`symbols`},".repeat(1_000) + "{`operation`:`symbols`}]")
                .refused(413, "1,000");
        admin.put("/tables/t/rows", "{`id`:1,`j`:" + "[".repeat(64) + "]".repeat(64) + "}")
                .refused(400, "64");
        admin.get("/tables/t/rows?filter=" + "NOT(".repeat(64) + "EQ(id,1)" + ")".repeat(64))
                .refused(400, "64");
        assertThat(api.query("SELECT * FROM t")).isEmpty();
    }

    @Test
    void requestsJustInsideTheLimitsWork() {
        admin.put("/tables/t/rows", rows(10_000)).counts(10_000);
        admin.patch("/tables/t/rows", rows(10_000)).counts(10_000);
        admin.transaction("[" + "{`operation`:`symbols`},".repeat(999) + "{`operation`:`symbols`}]")
                .counts(0);
        admin.put("/tables/t/rows", "{`id`:-1,`j`:" + "[".repeat(63) + "]".repeat(63) + "}")
                .counts(1);
        admin.get("/tables/t/rows?filter=" + "NOT(".repeat(63) + "EQ(id,1)" + ")".repeat(63))
                .counts(10_000);
        String large = "'".repeat(Limits.BODY_BYTES - 1_000);
        admin.put("/tables/t/rows", "{`id`:-2,`v`:`" + large + "`}").counts(1);
        assertThat(admin.get("/tables/t/rows?filter=EQ(id,-2)")
                        .text("/rows/0/v")
                        .equals(large))
                .isTrue();
    }

    @Test
    void aReplyThatIsTooLargeIsRefusedAndUndoesItsTransaction() {
        api.execute(
                "INSERT INTO t (id, v) VALUES (1, REPEAT('x', 3000000)), (2, REPEAT('y', 3000000)), (3, REPEAT('z', 20000000))");
        admin.get("/tables/t/rows?limit=2").refused(413, "4 MB", "page");
        admin.get("/tables/t/rows?filter=EQ(id,3)").refused(413, "4 MB");
        admin.get("/tables/t/rows?limit=1").counts(1);
        admin.transaction("[{`operation`:`insert`,`table`:`t`,`data`:{`id`:4}},{`operation`:`readrows`,`table`:`t`}]")
                .refused(413);
        assertThat(api.query("SELECT id FROM t")).containsExactly("1", "2", "3");
    }

    @Test
    void aCallersTextCannotForgeALogLine() {
        api.log.clear();
        admin.get("/tables/a\n{\"class\":\"forged\"}/rows").refused(404);
        assertThat(api.log).singleElement().satisfies(line -> {
            assertThat(line).doesNotContain("\n");
            assertThat(Json.parse(line).at("/args/user").asText()).isEqualTo("admin");
        });
    }

    private static String rows(int count) {
        return IntStream.range(0, count)
                .mapToObj(id -> "{`id`:" + id + ",`v`:`row`}")
                .collect(Collectors.joining(",", "[", "]"));
    }
}
