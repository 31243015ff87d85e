package dev.rowgate.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rowgate.core.db.Account;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.Settings;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.CuttingProxy;
import dev.rowgate.testing.Deployment;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import dev.rowgate.testing.TestMysql;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowSecurityTest extends SecuredTest {
    private static final String ROWS = "/dsns/d/tables/orders/rows";
    private static final String OWN = "(tenant = SESSION_CONTEXT('tenant'))";

    private Client a;
    private Client b;

    @BeforeEach
    void createTenants() {
        api.execute(
                "CREATE TABLE orders (id INT AUTO_INCREMENT PRIMARY KEY, tenant INT DEFAULT 2, email VARCHAR(20) UNIQUE, n INT, KEY by_tenant (tenant))",
                "INSERT INTO orders VALUES (1, 1, '1', 1), (2, 1, '2', 2), (3, 2, 'b3', 3), (4, 2, 'b4', 4), (5, 2, 'b5', 5)");
        dsn("d", false);
        a = userWithClaims("a", "{`tenant`:1}");
        b = userWithClaims("b", "{`tenant`:`2`}");
    }

    @Test
    void aFilterNarrowsEveryReadCountAndChange() {
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders")
                .ok();
        a.get(ROWS).counts(2);
        a.get(ROWS + "?filter=OR(true,EQ(tenant,2))&sort=~n&abstract").counts(2);
        a.get("/dsns/d/tables").has("/tables/0/rows", "2");
        b.get(ROWS).counts(3);
        a.post(
                        "/dsns/d/tables/@transaction",
                        "[{`operation`:`select`,`table`:`orders`,`filters`:[`EQ(id,3)`],`emptyError`:true}]")
                .refused(404);
        a.patch(ROWS, "[{`id`:2,`n`:0},{`id`:3,`n`:0}]").counts(1);
        a.patch(ROWS, "{`n`:9}").counts(2);
        a.delete(ROWS).counts(2);
        assertThat(api.query("SELECT id, n FROM orders")).containsExactly("3|3", "4|4", "5|5");
    }

    @Test
    void aPolicyHoldsForRootAndThroughEveryDsnButNotInRootsSql() {
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders WITH (SCHEMABINDING = OFF)")
                .ok();
        Account account = TestMysql.get().dataAccount();
        admin.post(
                        "/dsns",
                        Json.object()
                                .put("name", "back")
                                .put("provider", "mysql")
                                .put("database", api.database)
                                .put("host", "127.0.0.1")
                                .put("port", TestMysql.get().address().port())
                                .put("user", account.user())
                                .put("password", account.password()))
                .is(201);
        admin.get("/tables/orders/rows").counts(0);
        a.get("/dsns/back/tables/orders/rows").counts(2);
        admin.sql("SELECT * FROM orders").counts(5);
        a.delete("/dsns/d/tables/orders").refused(403, "policy");
    }

    @Test
    void anUpsertCannotReachAnotherTenantsRow() {
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders, ADD BLOCK PREDICATE " + OWN
                        + " ON orders")
                .ok();
        List<String> before = api.query("SELECT * FROM orders");
        a.put(ROWS + "?upsert", "{`id`:3,`tenant`:1,`n`:0}").refused(409);
        a.put(ROWS + "?upsert", "{`id`:9,`tenant`:1,`email`:`B3`}").refused(409, "for key 'orders.email'");
        a.put(ROWS + "?upsert=email", "{`email`:`b3`,`tenant`:1}").refused(409);
        assertThat(api.query("SELECT * FROM orders")).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({
        "AFTER INSERT, 403 200 200 200",
        "AFTER UPDATE, 200 403 200 200",
        "BEFORE UPDATE, 200 200 403 200",
        "BEFORE DELETE, 200 200 200 403",
        "'', 403 403 403 403"
    })
    void eachBlockPredicateStopsJustItsOwnOperation(String when, String statuses) {
        policy("CREATE SECURITY POLICY p ADD BLOCK PREDICATE " + OWN + " ON orders " + when)
                .ok();
        List<Supplier<Reply>> attempts = List.of(
                () -> a.put(ROWS, "[{`tenant`:1},{`tenant`:2}]"),
                () -> a.patch(ROWS, "[{`id`:2,`n`:7},{`id`:1,`tenant`:2}]"),
                () -> a.patch(ROWS + "?filter=OR(EQ(id,2),EQ(id,3))", "{`tenant`:1}"),
                () -> a.delete(ROWS + "?filter=OR(EQ(id,2),EQ(id,4))"));
        StringJoiner seen = new StringJoiner(" ");
        for (Supplier<Reply> attempt : attempts) {
            List<String> before = api.query("SELECT * FROM orders");
            int status = attempt.get().status();
            assertThat(api.query("SELECT * FROM orders").equals(before)).isEqualTo(status == 403);
            seen.add("" + status);
        }
        assertThat(seen).hasToString(statuses);
    }

    /** Tables differ in how a written row can be found again. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "id INT AUTO_INCREMENT PRIMARY KEY",
                "id INT PRIMARY KEY DEFAULT (RAND() * 1e9)",
                "id DOUBLE UNIQUE",
                "id VARCHAR(36) DEFAULT (UUID()), PRIMARY KEY (id, n)"
            })
    void aBlockJudgesTheStoredRowAfterDefaultsAndTriggers(String key) {
        api.execute(
                "CREATE TABLE t (tenant INT DEFAULT 2, n INT NOT NULL DEFAULT 0, " + key + ")",
                "CREATE TRIGGER i BEFORE INSERT ON t FOR EACH ROW SET NEW.tenant = CASE NEW.n WHEN 8 THEN 1 WHEN 9 THEN 2 ELSE NEW.tenant END",
                "CREATE TRIGGER u BEFORE UPDATE ON t FOR EACH ROW SET NEW.tenant = IF(NEW.n = 9, 2, NEW.tenant)",
                "INSERT INTO t (id, tenant) VALUES (50, 2)");
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON t, ADD BLOCK PREDICATE " + OWN + " ON t")
                .ok();
        String rows = "/dsns/d/tables/t/rows";
        a.put(rows, "[{`id`:1,`tenant`:1,`n`:0},{`tenant`:1},{`id`:100,`n`:8}]").counts(3);
        a.put(rows, "{}").refused(403, "policy p", "AFTER INSERT");
        a.put(rows, "{`tenant`:null}").refused(403);
        a.put(rows, "[{`tenant`:1},{`id`:2,`tenant`:1,`n`:9}]").refused(403);
        a.patch(rows + "?filter=EQ(id,1)", "{`n`:9}").refused(403, "AFTER UPDATE");
        a.patch(rows + "?filter=EQ(id,1)", "{`id`:2,`tenant`:2}").refused(403);
        a.patch(rows + "?filter=EQ(id,1)", "{`id`:2}").counts(1);
        a.patch(rows, "{`tenant`:1}").counts(3);
        assertThat(api.query("SELECT tenant, COUNT(*) FROM t GROUP BY 1 ORDER BY 1"))
                .containsExactly("1|3", "2|1");
    }

    @Test
    void aTriggerThatMovesARowCannotGetAnotherJudgedInItsPlace() {
        api.execute("CREATE TRIGGER moves BEFORE INSERT ON orders FOR EACH ROW SET NEW.id = NEW.id + 100");
        policy("CREATE SECURITY POLICY p ADD BLOCK PREDICATE " + OWN + " ON orders")
                .ok();
        a.put(ROWS, "{`id`:1,`tenant`:2}").refused(403);
    }

    @Test
    void tenantsWhoWriteAtOnceDoNotDisturbEachOthersChecks() {
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders, ADD BLOCK PREDICATE " + OWN
                        + " ON orders")
                .ok();
        together(
                8,
                thread -> IntStream.range(0, 15)
                        .mapToObj(i -> {
                            Client client = thread % 2 == 0 ? a : b;
                            String own = "{`tenant`:" + (1 + thread % 2) + "}";
                            client.put(ROWS, "[" + own + ",{`tenant`:" + (2 - thread % 2) + "}]")
                                    .refused(403);
                            client.patch(ROWS, "{`n`:" + i + "}").ok();
                            return client.put(ROWS, "[" + own + "," + own + "]").counts(2);
                        })
                        .toList());
        assertThat(api.query("SELECT COUNT(*) FROM orders")).containsExactly("245");
    }

    @Test
    void aClaimThatIsMissingOrDoesNotFitMatchesNothing() {
        api.execute(
                "CREATE TABLE named (tenant VARCHAR(9))",
                "INSERT INTO named VALUES ('acme'), ('1x'), (NULL)",
                "INSERT INTO orders (tenant) VALUES (0), (NULL)");
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN
                        + " ON orders, ADD FILTER PREDICATE (tenant IN (SESSION_CONTEXT(N'tenant'))) ON named")
                .ok();
        List<String> claims = List.of(
                "{}",
                "{`tenant`:null}",
                "{`tenant`:`1abc`}",
                "{`tenant`:`abc`}",
                "{`tenant`:[1]}",
                "{`tenant`:`1 OR 1=1`}");
        for (int i = 0; i < claims.size(); i++) {
            userWithClaims("u" + i, claims.get(i)).get(ROWS).counts(0);
        }
        a.get("/dsns/d/tables/named/rows").counts(0);
        userWithClaims("zero", "{`tenant`:0}").get("/dsns/d/tables/named/rows").counts(0);
    }

    @Test
    void aStoredFunctionMayUseTheUsersNameAndRoles() {
        api.execute(
                "CREATE TABLE members (name VARCHAR(9), tenant INT)",
                "INSERT INTO members VALUES ('a', 2)",
                "CREATE FUNCTION may_see(t INT, who TEXT, boss BOOL) RETURNS BOOL READS SQL DATA RETURN boss OR EXISTS (SELECT 1 FROM members WHERE name = who AND tenant = t)");
        policy(
                        "CREATE SECURITY POLICY p ADD FILTER PREDICATE may_see([tenant] + 0, USER_NAME(), IS_MEMBER('Boss')) ON orders")
                .ok();
        a.get(ROWS).counts(3);
        b.get(ROWS).counts(0);
        user("c", "boss").get(ROWS).counts(5);
        api.execute("DROP TABLE members");
        a.get(ROWS).refused(403, "policy p");
    }

    @Test
    void theStatementThatIsSentUsesTheIndexOnTheTenant() throws IOException {
        api.execute(
                "INSERT INTO orders (tenant) WITH RECURSIVE n (i) AS (SELECT 3 UNION ALL SELECT i + 1 FROM n WHERE i < 900) SELECT i FROM n",
                "ANALYZE TABLE orders");
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders")
                .ok();
        try (CuttingProxy proxy = new CuttingProxy();
                Deployment watched = api.another(proxy.settings())) {
            new Client(watched.functions::invoke, b.headers(), b.source())
                    .get(ROWS)
                    .counts(3);
            String sent = proxy.sent().get(proxy.sent().size() - 1);
            assertThat(api.query("EXPLAIN FORMAT=TREE " + sent.substring(sent.indexOf("SELECT")))
                            .get(0))
                    .contains("Index lookup on orders using by_tenant");
        }
    }

    @Test
    void anErrorNeverSpeaksOfAHiddenRow() {
        api.execute("CREATE FUNCTION strict(n INT) RETURNS BOOL DETERMINISTIC RETURN TRUE");
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE (tenant + 0 = SESSION_CONTEXT('tenant')) ON orders")
                .ok();
        // Only hidden rows have an email that is no number, which an UPDATE would refuse to compare with one.
        a.patch(ROWS + "?filter=EQ(email,n)", "{`tenant`:1}").counts(2);
        policy("ALTER SECURITY POLICY p ALTER FILTER PREDICATE strict(email) ON orders")
                .ok();
        assertThat(a.get(ROWS).refused(400).text("/msg")).doesNotContain("b3");
    }

    @Test
    void oneConnectionCarriesNothingFromCallerToCaller() {
        api.execute("CREATE FUNCTION note() RETURNS INT NO SQL RETURN (@seen := COALESCE(@seen, 0) + 1)");
        admin.put("/admin/services/note", "{`routine`:`note`,`permissions`:{`anonymous`:[`execute`]}}")
                .ok();
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders")
                .ok();
        try (Deployment single = api.another(Map.of(Settings.DB_CONNECTIONS, "1"))) {
            Function<Client, Client> there =
                    client -> new Client(single.functions::invoke, client.headers(), client.source());
            String transaction = "/dsns/d/tables/@transaction";
            there.apply(a)
                    .post(
                            transaction,
                            "[{`operation`:`select`,`table`:`orders`},{`operation`:`delete`,`table`:`orders`},{`operation`:`select`,`table`:`nope`}]")
                    .refused(404);
            assertThat(there.apply(b)
                            .post(transaction, "[{`operation`:`readrows`,`table`:`orders`}]")
                            .column("id"))
                    .containsExactly("3", "4", "5");
            there.apply(b)
                    .post(transaction, "[{`operation`:`symbols`,`data`:{`x`:`{{email}}`}}]")
                    .refused(400, "unknown symbol");
            single.anonymous()
                    .post(transaction, "[{`operation`:`readrows`,`table`:`orders`}]")
                    .refused(403);
            there.apply(a).get("/services/note").has("/result", "1");
            single.anonymous().get("/services/note").has("/result", "1");
            there.apply(a).get(ROWS).counts(2);
        }
    }

    @Test
    void aViewOverAProtectedTableNeedsAPolicyOfItsOwn() {
        api.execute(
                "CREATE VIEW v AS SELECT id, tenant FROM orders",
                "CREATE VIEW w AS SELECT (SELECT COUNT(*) FROM v) AS n");
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders, ADD BLOCK PREDICATE " + OWN
                        + " ON orders AFTER INSERT")
                .ok();
        a.get("/dsns/d/tables/v/rows").refused(403, "policy of its own");
        policy("ALTER SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON v").ok();
        a.get("/dsns/d/tables/v/rows").counts(2);
        a.put("/dsns/d/tables/v/rows", "{`tenant`:2}").refused(403, "AFTER INSERT");
        admin.get("/tables/w/rows").refused(403, "policy of its own");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ALTER TABLE orders RENAME COLUMN tenant TO owner | orders",
                "DROP FUNCTION own                                | orders",
                "RENAME TABLE orders TO renamed                   | renamed"
            })
    void aPolicyBrokenFromOutsideDeniesAccessUntilItIsSwitchedOff(String ddl, String table) {
        api.execute("CREATE FUNCTION own(t INT, c INT) RETURNS BOOL DETERMINISTIC RETURN t = c");
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE own(tenant, SESSION_CONTEXT('tenant')) ON orders")
                .ok();
        api.execute(ddl);
        String rows = "/dsns/d/tables/" + table + "/rows";
        await().untilAsserted(() -> a.get(rows).refused(403, "policy p"));
        a.delete(rows).refused(403);
        policy("ALTER SECURITY POLICY p WITH (STATE = OFF)").ok();
        a.get(rows).counts(5);
    }

    /** The secondary is the same server again, behind a proxy that shows what it is sent. */
    @Test
    void aPolicyHoldsOnASecondaryInEitherDialect() throws IOException {
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE " + OWN + " ON orders")
                .ok();
        grant("/tables/orders", "a", "read");
        admin.put(
                        "/admin/entities",
                        "{`entities`:{`o`:{`source`:`orders`,`permissions`:[{`role`:`anonymous`,`actions`:[`read`]}]}}}")
                .ok();
        try (CuttingProxy secondary = new CuttingProxy();
                Deployment split = api.another(Map.of(
                        Settings.DB_READ_PORT,
                        secondary.settings().get(Settings.DB_PORT),
                        Settings.READ_FROM,
                        "secondary"))) {
            Client there = new Client(split.functions::invoke, a.headers(), a.source());
            there.get("/tables/orders/rows").counts(2);
            assertThat(there.get("/api/o").each("/value", "id")).containsExactly("1", "2");
            split.anonymous().get("/api/o").has("/value", "[]");
            assertThat(secondary.sent())
                    .filteredOn(sql -> sql.contains("`orders`"))
                    .hasSize(3);
        }
    }
}
