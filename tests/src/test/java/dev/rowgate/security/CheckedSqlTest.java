package dev.rowgate.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import dev.rowgate.testing.TestMysql;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CheckedSqlTest extends SecuredTest {
    private Client clerk;
    private String elsewhere;

    @BeforeEach
    void createTables() {
        elsewhere = TestMysql.newDatabase();
        TestMysql.execute(elsewhere, "CREATE TABLE t (id INT)");
        api.execute(
                "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(40), `odd name` JSON)",
                "CREATE TABLE shown (id INT)",
                "CREATE TABLE secret (id INT)",
                "CREATE TABLE guarded (id INT PRIMARY KEY)",
                "CREATE VIEW around AS SELECT * FROM guarded",
                "CREATE FUNCTION peek() RETURNS INT READS SQL DATA RETURN (SELECT MAX(id) FROM secret)",
                "CREATE PROCEDURE wipe() DELETE FROM secret",
                "INSERT INTO t VALUES (1, 'one', '{\"a\": 5}')",
                "INSERT INTO shown VALUES (1), (2)",
                "INSERT INTO secret VALUES (42)");
        clerk = user("clerk", "ego.sql");
        grant("/tables/t", "clerk", "admin");
        Stream.of("shown", "guarded", "around").forEach(table -> grant("/tables/" + table, "clerk", "read"));
        policy("CREATE SECURITY POLICY p ADD FILTER PREDICATE (id = 0) ON guarded")
                .ok();
    }

    @Test
    void ordinarySqlGivesWhatItGivesRoot() {
        """
        SELECT t.*, s.id AS other FROM t LEFT JOIN shown s ON s.id = t.id ORDER BY 1 LIMIT 5 OFFSET 0
        SELECT "odd name"->>'$.a' AS a, `t`.`name` AS n FROM DB.t WHERE DB.t.id IN (SELECT id FROM shown)
        WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT SUM(n) AS s FROM c
        WITH secret AS (SELECT 7 AS id) SELECT * FROM secret
        SELECT 'it''s \\\\ \\' ? secret' AS a, 1--1 AS b, .5 + 1.5e0 AS c, x'41' AS d, DATE '2024-01-02' AS e FROM DUAL
        SELECT COUNT(*) AS n, GROUP_CONCAT(DISTINCT id ORDER BY id DESC SEPARATOR ';') AS g FROM shown HAVING n > 1
        SELECT id, ROW_NUMBER() OVER (PARTITION BY id ORDER BY id) AS r FROM (SELECT id FROM shown) d WHERE EXISTS (SELECT 1 FROM t)
        SELECT CASE WHEN name LIKE 'o%' THEN CAST(id AS CHAR(3)) END AS c, DATE_ADD('2024-01-01', INTERVAL 1 DAY) AS d FROM t FOR UPDATE
        (SELECT id FROM t) UNION (SELECT id FROM shown) ORDER BY id /* FROM secret */
        """.replace("DB", api.database).lines().forEach(
                sql -> assertThat(clerk.sql(sql).ok().at("/rows"))
                        .as(sql)
                        .isNotEmpty()
                        .isEqualTo(admin.sql(sql).at("/rows")));
    }

    @Test
    void rowsCanBeChangedWithTheRights() {
        admin.put("/tables/t/rows", "{`name`:`by root`}").counts(1);
        admin.transaction("[{`operation`:`insert`,`table`:`t`,`data`:{}}]").counts(1);
        clerk.sql("SELECT LAST_INSERT_ID() AS id").has("/rows/0/id", "0");
        clerk.sql(
                        "DELETE FROM t WHERE id > 1 ORDER BY id LIMIT 9",
                        "INSERT INTO t (id, name) VALUES (5, 'a'), (1, 'b') ON DUPLICATE KEY UPDATE name = VALUES(name)",
                        "REPLACE INTO t (id, name) VALUES (5, 'c')",
                        "INSERT IGNORE INTO t (id) SELECT id + 10 FROM shown",
                        "UPDATE t SET name = CONCAT('n', id) WHERE id IN (SELECT id + 10 FROM shown)")
                .ok();
        clerk.transaction(
                        "[{`operation`:`symbols`,`data`:{`n`:`x' OR 1`,`k`:1}},{`sql`:`UPDATE t SET name = {{n}} WHERE id = 12 LIMIT {{k}}`}]")
                .counts(1);
        assertThat(api.query("SELECT id, name FROM t")).containsExactly("1|b", "5|c", "11|n11", "12|x' OR 1");
    }

    @Test
    void everyWayToATableNeedsItsRight() {
        refusedWith(403, "secret", """
                SELECT * FROM secret
                SELECT * FROM t, DB.`secret`
                SELECT (SELECT id FROM secret)
                SELECT 1 FROM t ORDER BY (SELECT id FROM secret)
                SELECT 1 FROM t GROUP BY id HAVING id < ANY (SELECT id FROM secret)
                SELECT 1 FROM t JOIN shown ON EXISTS (SELECT 1 FROM secret)
                SELECT 1 FROM (t STRAIGHT_JOIN secret)
                SELECT SUM(id) OVER (ORDER BY (SELECT id FROM secret)) FROM t
                SELECT GROUP_CONCAT(id ORDER BY (SELECT id FROM secret)) FROM t
                SELECT TRIM(BOTH 'x' FROM (SELECT id FROM secret))
                SELECT 1 UNION SELECT id FROM secret
                WITH c AS (SELECT * FROM secret) SELECT * FROM c
                WITH secret AS (SELECT 1) SELECT * FROM DB.secret
                INSERT INTO t (id) VALUES (1) ON DUPLICATE KEY UPDATE name = (SELECT id FROM secret)
                UPDATE t SET name = (SELECT id FROM secret)
                DELETE FROM t WHERE id IN (SELECT id FROM secret)
                """);
        refusedWith(403, "privilege", """
                INSERT INTO shown VALUES (3)
                UPDATE shown SET id = 0
                UPDATE t JOIN shown ON TRUE SET shown.id = 0
                UPDATE t, shown SET shown.id = 0
                DELETE FROM shown
                REPLACE INTO shown VALUES (1)
                DROP TABLE t
                TRUNCATE TABLE t
                CREATE TABLE mine (a INT)
                SELECT * FROM guarded
                SELECT * FROM rowgate.users
                SELECT * FROM t, ELSEWHERE . t
                SELECT * FROM information_schema.tables
                SELECT peek()
                SELECT DB.peek()
                SELECT `peek` ()
                SELECT LOAD_FILE('pom.xml')
                SELECT `get_lock`('x', 1)
                """);
        refusedWith(403, "policy", "SELECT * FROM around");
    }

    @Test
    void whatCannotBeCheckedIsRefused() {
        refusedWith(400, "", """
                CALL wipe()
                SHOW TABLES
                SET @a = 1
                SELECT @@datadir
                USE rowgate
                TABLE secret
                SELECT 1 FROM t WHERE id IN (TABLE secret)
                SELECT 1 /*!80000 , (SELECT id FROM secret) */
                SELECT * FROM t INTO OUTFILE 'x'
                DELETE shown FROM shown JOIN t
                PREPARE s FROM 'SELECT * FROM secret'
                HANDLER secret OPEN
                CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW SET NEW.id = peek()
                WITH secret AS (SELECT * FROM secret) SELECT * FROM secret
                SELECT * FROM (WITH secret AS (SELECT 1) SELECT * FROM secret) a, secret
                SELEC 1
                """);
        user("plain").sql("SELECT 1").refused(403, "privilege", "ego.sql");
        user("plainer").transaction("[{`sql`:`SELECT 1`}]").refused(403, "ego.sql");
    }

    @Test
    void anAdministratorOfTheDataSourceMayDefineTablesInItAndNowhereElse() {
        clerk = user("owner", "ego.sql", "ego.dsn.admin");
        clerk.sql(
                        "CREATE TABLE made (id INT PRIMARY KEY, engine VARCHAR(9) DEFAULT 'v8', price DECIMAL(5,2) DEFAULT 1.5, KEY k (price)) ENGINE=InnoDB",
                        "ALTER TABLE made ADD COLUMN note TEXT, ADD FOREIGN KEY (id) REFERENCES t (id)",
                        "CREATE INDEX i ON made (engine)",
                        "RENAME TABLE made TO kept",
                        "TRUNCATE TABLE kept",
                        "DROP TABLE IF EXISTS shown")
                .counts(0);
        assertThat(api.query("SHOW COLUMNS FROM kept")).hasSize(4);
        clerk.sql("DROP TABLE kept", "SELECT * FROM secret").refused(403, "statement 2");
        assertThat(api.query("SHOW TABLES")).contains("kept").doesNotContain("shown");
        refusedWith(403, "privilege", """
                CREATE TABLE ELSEWHERE.x (a INT)
                CREATE TABLE x AS SELECT * FROM secret
                CREATE VIEW x AS SELECT peek()
                CREATE TABLE x (a INT REFERENCES guarded (id))
                CREATE TABLE x (a INT, FOREIGN KEY (a) REFERENCES ELSEWHERE.t (id))
                RENAME TABLE guarded TO unguarded
                RENAME TABLE t TO ELSEWHERE.u
                ALTER TABLE t RENAME TO ELSEWHERE.u
                TRUNCATE TABLE guarded
                """);
        refusedWith(400, "cannot check", """
                CREATE TABLE x (id INT) ENGINE = MERGE
                ALTER TABLE t ENGINE = FEDERATED
                DROP DATABASE ELSEWHERE
                DROP FUNCTION peek
                """);
    }

    private void refusedWith(int status, String cause, String statements) {
        assertSoftly(softly -> statements
                .replace("DB", api.database)
                .replace("ELSEWHERE", elsewhere)
                .lines()
                .forEach(sql -> {
                    Reply reply = clerk.sql(sql);
                    softly.assertThat(reply.status() + " " + reply.text("/msg").replace(sql, ""))
                            .as(sql)
                            .startsWith(status + " ")
                            .contains(cause);
                }));
        assertThat(api.query("SELECT id FROM secret")).containsExactly("42");
    }
}
