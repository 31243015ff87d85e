package dev.rowgate.security;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.core.json.Json;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GrantsTest extends SecuredTest {
    private Client clerk;

    @BeforeEach
    void createTables() {
        api.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, v INT)",
                "CREATE TABLE other (id INT)",
                "INSERT INTO t VALUES (1, 1)");
        clerk = user("clerk", "sales", "ego.table.read");
    }

    @ParameterizedTest
    @CsvSource({
        "read, 200 403 403 403",
        "write, 403 200 403 403",
        "ego.table.update, 403 403 200 403",
        "+DELETE, 403 403 403 200",
        "admin, 200 200 200 200"
    })
    void eachRightOpensJustItsOwnOperation(String right, String statuses) {
        admin.put("/tables/t/permissions?user=Clerk", Json.array().add(right))
                .ok()
                .has("/user", "`clerk`");
        String rows = "/tables/t/rows";
        assertThat(join(
                        clerk.get(rows),
                        clerk.put(rows, "{`id`:2}"),
                        clerk.patch(rows, "{`v`:2}"),
                        clerk.delete(rows + "?filter=EQ(id,2)")))
                .isEqualTo(statuses);
        assertThat(join(Stream.of("readrows`", "insert`,`data`:{`id`:3}", "update`,`data`:{`v`:3}", "delete`")
                        .map(task -> clerk.transaction("[{`table`:`t`,`operation`:`" + task + "}]"))
                        .toArray(Reply[]::new)))
                .isEqualTo(statuses);
        clerk.get("/tables/other/rows").refused(403, "privilege", "ego.table.read", "other");
        clerk.get("/tables/missing/rows").refused(403);
    }

    @Test
    void anUpsertNeedsTheUpdateRightOnlyToUpdate() {
        grant("/tables/t", "clerk", "write");
        clerk.put("/tables/t/rows?upsert", "{`id`:2,`v`:2}").counts(1);
        clerk.put("/tables/t/rows?upsert", "{`id`:1,`v`:2}").refused(403, "ego.table.update");
        assertThat(api.query("SELECT * FROM t")).containsExactly("1|1", "2|2");
    }

    @Test
    void aGrantToARoleIsNotAGrantToAUserOfThatName() {
        admin.put("/tables/t/permissions?role=Sales", "[`read`]").ok();
        assertThat(clerk.get("/tables").each("/tables", "name")).containsExactly("t");
        Client namesake = user("sales");
        namesake.get("/tables").counts(0);
        admin.put("/tables/other/permissions?role=authenticated", "[`read`]").ok();
        namesake.get("/tables").counts(1);
    }

    @Test
    void grantsAreReadListedAndRemoved() {
        grant("/tables/t", "clerk", "write", "read");
        grant("/tables/t", "absent", "admin");
        grant(dsn("d", true) + "/tables/later", "clerk", "read");
        clerk.get("/tables/t/permissions").ok().has("/permissions", "[`ego.table.read`,`ego.table.write`]");
        clerk.get("/tables/t/permissions?user=absent").refused(403, "privilege");
        clerk.put("/tables/t/permissions", "[`admin`]").refused(403, "privilege");
        admin.put("/tables/t/permissions?user=clerk", "[`-read`,`fly`]").refused(400, "fly");
        assertThat(admin.get("/tables/t/@permissions").each("/permissions", "user"))
                .containsExactly("absent", "clerk");
        admin.get("/tables/@permissions?user=clerk").counts(1).has("/permissions/0/permissions/0", "`ego.table.read`");
        admin.get("/dsns/@all/tables/@permissions").counts(3);
        admin.delete("/tables/t/permissions?user=").refused(400);
        admin.delete("/tables/t/permissions?user=absent").ok();
        admin.get("/tables/t/@permissions").counts(1);
        admin.delete("/tables/t/permissions").ok();
        admin.get("/tables/t/@permissions").counts(0);
    }

    @Test
    void aTablesCreatorHoldsItAndItsGrantsGoWithIt() {
        String definition = "[{`name`:`a`,`type`:`int`}]";
        clerk.put("/tables/mine", definition).refused(403);
        Client maker = user("maker", "ego.table.admin");
        maker.put("/tables/t", definition).refused(400, "already exists");
        maker.get("/tables/t/rows").refused(403);
        maker.put("/tables/mine", definition).is(201);
        assertThat(maker.get("/tables/mine/permissions").at("/permissions")).hasSize(5);
        maker.put("/tables/mine/permissions?user=clerk", "[`delete`]").ok();
        clerk.transaction("[{`operation`:`drop`,`table`:`mine`}]").refused(403, "ego.table.admin");
        clerk.delete("/tables/mine").counts(0);
        admin.get("/tables/mine/@permissions").counts(0);
    }

    @Test
    void aRestrictedDsnNeedsBothItsOwnRightAndTheTables() {
        String d = dsn("d", false);
        clerk.put(d + "/tables/t/rows", "{`id`:2}").counts(1);
        clerk.get(d).refused(403, "privilege");
        clerk.put(d + "/tables/t/permissions", "[`admin`]").refused(403);

        admin.post("/dsns/@permissions", "{`dsn`:`d`,`user`:`clerk`,`actions`:[`+ego.dsn.read`]}")
                .counts(1);
        admin.get(d).has("/restricted", "true");
        grant("/tables/t", "clerk", "admin");
        clerk.get(d + "/tables/t/rows").refused(403, "ego.table.read");
        grant(d + "/tables/t", "clerk", "read", "write");
        clerk.get(d + "/tables/t/rows").counts(2);
        clerk.put(d + "/tables/t/rows", "{`id`:3}").refused(403, "ego.dsn.write");

        admin.put(
                        d + "/@permissions",
                        "{`items`:[{`user`:`clerk`,`actions`:[`-read`]},{`role`:`sales`,`actions`:[`write`]}]}")
                .counts(2);
        admin.get(d + "/@permissions").has("/items", "{}").has("/roles", "{`sales`:[`ego.dsn.write`]}");
        clerk.put(d + "/tables/t/rows", "{`id`:3}").counts(1);
        clerk.get(d + "/tables").refused(403, "ego.dsn.read");
        clerk.get("/dsns").counts(0);
        user("owner", "ego.dsn.admin").get(d + "/tables/t/rows").refused(403, "ego.table.read");

        admin.post(
                        "/dsns/@permissions",
                        "[{`dsn`:`d`,`user`:`clerk`,`actions`:[`admin`]},{`dsn`:`nope`,`user`:`clerk`,`actions`:[`read`]}]")
                .refused(404, "nope");
        clerk.get(d).refused(403);
        admin.patch(d, "{`restricted`:false}").ok();
        admin.get(d + "/@permissions").has("/roles", "{}");
        admin.delete(d).ok();
        admin.get(dsn("d", true) + "/tables/@permissions").counts(0);
        assertThat(api.query("SELECT id FROM t")).hasSize(3);
    }

    @Test
    void aViewOverASystemSchemaIsNotServed() {
        api.execute(
                "CREATE VIEW a AS SELECT verifier FROM rowgate.users",
                "CREATE VIEW b AS SELECT u.user FROM t JOIN mysql.user u",
                "CREATE VIEW c AS SELECT * FROM b");
        Stream.of("a", "b", "c")
                .forEach(view -> admin.get("/tables/" + view + "/rows").refused(403, "system schema"));
    }

    private static String join(Reply... replies) {
        return Stream.of(replies).map(reply -> "" + reply.status()).collect(Collectors.joining(" "));
    }
}
