package dev.rowgate.security;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.json.Json;
import dev.rowgate.testing.SecuredTest;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PolicyAdminTest extends SecuredTest {
    @BeforeEach
    void createTables() {
        api.execute(
                "CREATE TABLE Customer (CustomerId INT, note TEXT)",
                "CREATE TABLE ` Vendor.s` (`Vendor]Id` INT)",
                "CREATE TABLE old (a INT) ENGINE = MyISAM",
                "INSERT INTO Customer (CustomerId) VALUES (1), (2)",
                "INSERT INTO ` Vendor.s` VALUES (1), (2)");
        admin.sql("CREATE FUNCTION fn(id INT) RETURNS BOOL DETERMINISTIC RETURN id = 1")
                .ok();
    }

    @Test
    void statementsCreateAlterAndDropAPolicy() {
        policy("""
                create security policy [rls].[Federated] -- two tables
                  ADD FILTER PREDICATE [DB].[fn]([CustomerId]) ON [DB].[Customer],
                  ADD PREDICATE DB.fn([Vendor]]Id]) ON [ Vendor.s],
                  ADD BLOCK PREDICATE (CustomerId < 5) ON Customer AFTER INSERT
                WITH (STATE = OFF SCHEMABINDING = ON) NOT FOR REPLICATION;""".replace("DB", api.database))
                .ok()
                .has("/name", "`rls.Federated`")
                .has("/predicates/2/when", "`AFTER INSERT`")
                .has("/predicates/2/expression", "`CustomerId < 5`");
        admin.get("/tables/Customer/rows").counts(2);
        policy("ALTER SECURITY POLICY RLS.federated WITH (STATE = ON)").ok();
        admin.get("/tables/Customer/rows").counts(1);
        admin.get("/tables/%20Vendor.s/rows").counts(1);
        JsonNode asJson = admin.get("/admin/policies/rls.federated").json();
        assertThat(admin.put("/admin/policies/rls.federated", asJson).ok().at("/predicates"))
                .isEqualTo(asJson.path("predicates"));

        policy(
                        "ALTER SECURITY POLICY rls.Federated (DROP FILTER PREDICATE ON Customer, ALTER BLOCK PREDICATE (FALSE) ON Customer AFTER INSERT)")
                .ok();
        admin.get("/tables/Customer/rows").counts(2);
        admin.put("/tables/Customer/rows", "{`CustomerId`:1}").refused(403);
        policy("ALTER SECURITY POLICY rls.Federated DROP BLOCK PREDICATE ON Customer")
                .refused(400, "no such predicate");
        policy("CREATE SECURITY POLICY rls.Federated ADD PREDICATE (TRUE) ON old")
                .refused(400, "already exists");
        policy("DROP SECURITY POLICY rls.Federated").ok();
        policy("DROP SECURITY POLICY IF EXISTS rls.Federated").ok();
        policy("DROP SECURITY POLICY rls.Federated").refused(404);
        admin.get("/admin/policies").counts(0);
    }

    @Test
    void aBadPolicyIsNamedAndTheEarlierOneStaysInForce() {
        admin.put("/admin/policies/p", filter("Customer", "CustomerId = 1")).ok();
        Map.ofEntries(
                        Map.entry("nope = 1", "nope"),
                        Map.entry("missing(CustomerId)", "missing"),
                        Map.entry(api.database + ".missing(1)", "missing"),
                        Map.entry("fn(1, 2)", "number of arguments"),
                        Map.entry("CustomerId = ", "syntax"),
                        Map.entry("1) OR (1", "position 2"),
                        Map.entry("1; DROP TABLE old", ";"),
                        Map.entry("CustomerId = @tenant", "@"),
                        Map.entry("note = CURRENT_USER()", "USER_NAME()"),
                        Map.entry("CustomerId IN (SELECT a FROM old)", "subquery"),
                        Map.entry("SESSION_CONTEXT(note) = 1", "single quotes"),
                        Map.entry("COUNT(*) > 0", "group function"))
                .forEach((expression, cause) -> admin.put("/admin/policies/p", filter("Customer", expression))
                        .refused(400, "predicate 1", cause));
        admin.put("/admin/policies/p", filter("Nowhere", "TRUE")).refused(400, "no such table", "Nowhere");
        admin.put("/admin/policies/p", filter("rowgate.users", "TRUE")).refused(400, "system schema");
        admin.put("/admin/policies/p", "{`enabled`:true}").refused(400, "predicates");
        admin.put(
                        "/admin/policies/p",
                        "{`predicates`:[{`type`:`filter`,`table`:`old`,`expression`:`1`,`when`:`AFTER INSERT`}]}")
                .refused(400, "when");
        admin.put(
                        "/admin/policies/p",
                        "{`predicates`:[{`type`:`block`,`table`:`Customer`,`expression`:`1`,`when`:`AFTER DELETE`}]}")
                .refused(400, "AFTER DELETE");
        policy("ALTER SECURITY POLICY p ADD BLOCK PREDICATE (TRUE) ON old").refused(400, "roll back");
        policy("ALTER SECURITY POLICY p ADD FILTER PREDICATE (TRUE) ON old AFTER INSERT")
                .refused(400, "position 60", "AFTER");
        policy("ALTER SECURITY POLICY p WITH (STATE = MAYBE)").refused(400, "ON or OFF");
        policy("SELECT 1").refused(400, "CREATE, ALTER or DROP");
        admin.get("/tables/Customer/rows").counts(1);
    }

    @Test
    void aTableHasOneEnabledPredicateForEachOperation() {
        policy("CREATE SECURITY POLICY first ADD BLOCK PREDICATE (TRUE) ON Customer")
                .ok();
        policy("CREATE SECURITY POLICY second ADD BLOCK PREDICATE (TRUE) ON Customer BEFORE DELETE")
                .refused(400, "BEFORE DELETE", "first");
        policy("CREATE SECURITY POLICY second ADD BLOCK PREDICATE (TRUE) ON Customer BEFORE DELETE WITH (STATE = OFF)")
                .ok();
        policy("ALTER SECURITY POLICY second WITH (STATE = ON)").refused(400, "first");
        policy("CREATE SECURITY POLICY third ADD FILTER PREDICATE (TRUE) ON old, ADD FILTER PREDICATE (FALSE) ON old")
                .refused(400, "FILTER");
        admin.delete("/admin/policies/first").ok();
        policy("ALTER SECURITY POLICY second WITH (STATE = ON)").ok();
    }

    @Test
    void schemaBindingRefusesDdlThatWouldBreakThePolicy() {
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE fn(CustomerId) ON Customer")
                .ok();
        admin.delete("/tables/Customer").refused(409, "SCHEMABINDING");
        admin.transaction("[{`operation`:`drop`,`table`:`Customer`}]").refused(409, "SCHEMABINDING");
        """
        DROP TABLE IF EXISTS old, "Customer"
        /*!50000 DROP TABLE Customer */
        USE information_schema; DROP TABLE DB.Customer
        RENAME TABLE old TO older, Customer TO Client
        ALTER TABLE Customer RENAME TO Client
        ALTER TABLE Customer ADD x INT, DROP customerid
        ALTER TABLE Customer CHANGE COLUMN CustomerId Id INT
        ALTER TABLE Customer MODIFY CustomerId TEXT
        ALTER TABLE Customer RENAME COLUMN CustomerId TO Id
        DROP FUNCTION FN
        DROP DATABASE DB
        """.replace("DB", api.database).lines().forEach(ddl -> admin.sql(ddl).refused(409, "policy p"));
        admin.sql(
                        "ALTER TABLE Customer RENAME COLUMN note TO remark, ADD INDEX (CustomerId)",
                        "ALTER TABLE Customer DROP remark",
                        "DROP TABLE old")
                .ok();
        policy("ALTER SECURITY POLICY p WITH (SCHEMABINDING = OFF)").ok();
        admin.sql("DROP FUNCTION fn").ok();
        admin.get("/tables/Customer/rows").refused(403, "policy p");
    }

    private static JsonNode filter(String table, String expression) {
        ObjectNode policy = Json.object().put("enabled", true);
        policy.putArray("predicates")
                .addObject()
                .put("type", "filter")
                .put("table", table)
                .put("expression", expression);
        return policy;
    }
}
