package dev.rowgate.security;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.json.Json;
import dev.rowgate.sandbox.MysqlServer;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import dev.rowgate.testing.TestMysql;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DsnTest extends SecuredTest {
    /** The other server is the shared one again, reached by its own address and account. */
    @Test
    void aDsnWithAHostUsesItsOwnAccountWhosePasswordIsNeverShown() {
        String remote = TestMysql.newDatabase();
        TestMysql.execute(
                remote,
                "CREATE TABLE far (a INT)",
                "CREATE USER visitor IDENTIFIED BY 'p&w=?secret' REQUIRE SSL",
                "GRANT SELECT ON " + remote + ".* TO visitor");
        Reply created = admin.post(
                        "/dsns",
                        remote().put("database", remote)
                                .put("user", "visitor")
                                .put("password", "wrong")
                                .put("secured", true))
                .is(201);
        assertThat(created.headers()).containsEntry("Location", "/dsns/far");
        admin.get("/dsns/far/tables").refused(503, "account");

        admin.patch("/dsns/far", "{`password`:`p&w=?secret`}").ok().has("/password", "`********`");
        admin.get("/dsns/far/tables/far/rows").counts(0);
        admin.put("/dsns/far/tables/far/rows", "{`a`:1}").refused(403, "visitor");
        assertThat(List.of(
                        admin.get("/dsns").body(),
                        api.query("SELECT body FROM rowgate.documents").toString(),
                        api.log.toString()))
                .noneMatch(text -> text.contains("?secret"));
        admin.put("/dsns", remote().put("user", "x")).refused(409, "far");
    }

    @Test
    void aServerThatIsNotThereIsAcceptedAndThenGives503() {
        admin.put("/dsns/", remote().put("user", "x").put("port", MysqlServer.freePort()))
                .ok();
        admin.get("/dsns/far/tables").refused(503);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "provider | postgres                                 | only mysql",
                "host     | 127.0.0.1/?allowLoadLocalInfile=true&x=  | invalid host",
                "host     | 127.0.0.1,127.0.0.2                      | invalid host",
                "host     | (host=127.0.0.1,autoReconnect=true)      | invalid host",
                "database | ROWGATE                                  | system schema",
                "database | mysql_innodb_cluster_metadata            | system schema",
                "name     | @all                                     | invalid data source name",
                "user     | ''                                       | needs a user",
                "port     | 3306                                     | whole number",
                "options  | x                                        | invalid field"
            })
    void aBadDsnIsRefused(String field, String value, String cause) {
        admin.post("/dsns", remote().put("user", "x").put(field, value)).refused(400, cause);
        admin.get("/dsns").counts(0);
    }

    @Test
    void aDatabaseNameIsOnlyAName() {
        Account account = TestMysql.get().dataAccount();
        admin.post(
                        "/dsns",
                        remote().put("user", account.user())
                                .put("password", account.password())
                                .put("database", api.database + "?allowMultiQueries=true"))
                .is(201);
        admin.post("/dsns/far/tables/@sql", "`SELECT 1`").refused(404, "Unknown database");
    }

    @Test
    void transactionsAcrossRequestsPointToTheWayThatWorks() {
        String d = dsn("d", false);
        Stream.of("/begin?expires=5m", "/commit?transaction=1", "/rollback?transaction=1")
                .forEach(route -> admin.get(d + route).refused(501, "@transaction"));
    }

    private ObjectNode remote() {
        return Json.object()
                .put("name", "far")
                .put("provider", "MySQL")
                .put("database", api.database)
                .put("host", "127.0.0.1")
                .put("port", TestMysql.get().address().port());
    }
}
