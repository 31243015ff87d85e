package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rowgate.lambda.Settings;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Deployment;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SqlTest extends ApiTest {
    @BeforeEach
    void createTable() {
        api.execute("CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(20))", "INSERT INTO t VALUES (1, 'one')");
    }

    @Test
    void aQueryGivesARowsetAndAnythingElseACount() {
        admin.put("/tables/@sql", TextNode.valueOf("select a.name, \"b\".name from \"t\" a join t b on a.id == b.id;"))
                .has("/rows", "[{`name`:`one`,`name_2`:`one`}]");
        admin.sql(
                        "INSERT INTO t VALUES (2, 'a;b'), (3, '{{x}} -- ?'); UPDATE t SET name = name",
                        "ALTER TABLE t MODIFY id BIGINT")
                .counts(5);
        admin.sql(
                        "# first; a comment\n// it's another\nDELETE FROM t WHERE id = 1; /* ; */",
                        "",
                        "WITH c AS (SELECT name FROM t) SELECT * FROM c -- end")
                .has("/rows", "[{`name`:`a;b`},{`name`:`{{x}} -- ?`}]");
    }

    @Test
    void aFailureUndoesEverythingAndNamesTheStatement() {
        admin.sql("DELETE FROM t", "INSERT INTO t VALUES (2, 'x'), (2, 'y')")
                .refused(409, "Error in SQL execute", "statement 2", "Duplicate");
        admin.sql("DELETE FROM t", "DELETE FROM missing").refused(404, "missing");
        admin.sql("DELETE FROM t", "SELEC 1").refused(400, "syntax");
        assertThat(api.query("SELECT id FROM t")).containsExactly("1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '^',
            value = {
                "SELECT 1; DELETE FROM t            | SELECT statement can only be used as last statement",
                "DELETE FROM t; COMMIT; SELEC       | one transaction",
                "DELETE FROM t; /*!80000 BEGIN */   | one transaction",
                "SET autocommit = 1; DELETE FROM t  | one transaction",
                "DELETE FROM t; SELECT ?            | cannot contain ?",
                "DELETE FROM t; SELECT 'open        | never closed",
                "-- nothing                         | no SQL statement"
            })
    void whatCannotWorkIsRefusedBeforeAnythingRuns(String sql, String cause) {
        admin.sql(sql).refused(400, cause);
        assertThat(api.query("SELECT id FROM t")).containsExactly("1");
    }

    @Test
    void aBatchWithDdlSaysExactlyWhatStayed() {
        admin.sql(
                        "INSERT INTO t (id) VALUES (2)",
                        "CREATE TABLE u (a INT)",
                        "INSERT INTO t (id) VALUES (3)",
                        "INSERT INTO t (id) VALUES (1)")
                .refused(409, "statement 4", "statements 1 to 2 stayed committed")
                .has("/committed", "[1,2]");
        // MySQL commits before it finds that the table exists, but not before it finds a syntax error.
        admin.sql("INSERT INTO t (id) VALUES (4)", "CREATE TABLE u (a INT)")
                .refused(400, "statement 1 stayed")
                .has("/committed", "[1]");
        assertThat(admin.sql("INSERT INTO t (id) VALUES (5)", "CREATE TABLE (")
                        .refused(400)
                        .body())
                .doesNotContain("committed");
        assertThat(admin.sql("INSERT INTO t (id) VALUES (6)", "CREATE TEMPORARY TABLE v (a INT)", "SELEC")
                        .refused(400)
                        .body())
                .doesNotContain("committed");
        assertThat(api.query("SELECT id FROM t")).containsExactly("1", "2", "4");
    }

    @Test
    void aStoredProgramNeedsNoDelimiter() {
        admin.sql("""
                CREATE PROCEDURE p(n INT) BEGIN
                  IF n > 0 THEN BEGIN INSERT INTO t (id) VALUES (CASE n WHEN 1 THEN 10 ELSE n END); END; END IF;
                  CASE n WHEN 2 THEN COMMIT; SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'after commit'; ELSE DO 0; END CASE;
                  SELECT COUNT(*) AS total FROM t;
                END; CALL p(1)""").has("/rows", "[{`total`:2}]");
        admin.sql("INSERT INTO t (id) VALUES (7)", "CALL p(2)")
                .refused(400, "after commit", "may have stayed")
                .has("/committed", "[1]");
        assertThat(api.query("SELECT id FROM t")).containsExactly("1", "2", "7", "10");
    }

    @Test
    void sessionStateNeverReachesTheNextRequest() {
        try (Deployment single = api.another(Map.of(Settings.DB_CONNECTIONS, "1"))) {
            Client client = single.admin();
            String state =
                    "SELECT @v AS v, @@time_zone AS zone, @@foreign_key_checks AS checks, DATABASE() AS db, (SELECT COUNT(*) FROM t) AS n";
            JsonNode clean = client.sql(state).at("/rows");
            String dirty =
                    "SET @v = 1, time_zone = '+05:00', foreign_key_checks = 0; CREATE TEMPORARY TABLE t (a INT); USE information_schema";
            client.sql(dirty).ok();
            assertThat(client.sql(state).at("/rows")).isEqualTo(clean);
            client.sql(dirty, "SELEC").refused(400);
            assertThat(client.sql(state).at("/rows")).isEqualTo(clean);
            client.transaction("[{`operation`:`readrows`,`table`:`t`}]").counts(1);
        }
    }

    @Test
    void evenRootsSqlCannotReachAccountsOrSettings() {
        admin.sql("SELECT authentication_string FROM mysql.user").refused(403);
        admin.sql("SET GLOBAL read_only = ON").refused(403);
        admin.sql("LOAD DATA LOCAL INFILE 'pom.xml' INTO TABLE t").refused(400);
    }
}
