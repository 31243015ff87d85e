package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.http.Percent;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableDefinitionTest extends ApiTest {
    @Test
    void theDocumentedFormCreatesATableWithARowIdAsItsKey() {
        admin.put("/tables/people", """
                {`columns`: [{`name`: `first`, `type`: `string`, `nullable`: true},
                             {`name`: `id`, `type`: `int`, `unique`: true},
                             {`name`: `last`, `type`: `string`, `nullable`: false, `size`: 20}]}""").counts(0);
        Reply described =
                admin.get("/tables/people").counts(3).has("/columns/1/unique", "{`specified`:true,`value`:true}");
        described
                .has("/columns/2/nullable/value", "false")
                .has("/columns/2/size", "20")
                .has("/columns/1/type", "`int`");
        assertThat(admin.get("/tables/people?rowids=true").each("/columns", "name"))
                .containsExactly("first", "id", "last", "_row_id_");
        assertThat(api.query("SHOW KEYS FROM people WHERE Key_name = 'PRIMARY'").get(0))
                .contains("_row_id_");

        admin.sql("INSERT INTO people (last) VALUES ('by SQL')").counts(1);
        assertThat(UUID.fromString(admin.get("/tables/people/rows").text("/rows/0/_row_id_")))
                .isNotNull();
    }

    @Test
    void aBareArrayGets201AndEveryTypeKeepsItsName() {
        List<String> types = List.of(
                "string",
                "bool",
                "byte",
                "int",
                "int8",
                "int16",
                "int32",
                "float32",
                "float64",
                "timestamp",
                "date",
                "time");
        String columns = types.stream()
                .map(type ->
                        "{`name`:`" + type + "`,`type`:`" + type + "`,`nullable`:{`specified`:false,`value`:false}}")
                .collect(Collectors.joining(",", "[", "]"));
        assertThat(admin.put("/tables/My-Table", columns).is(201).headers())
                .containsEntry("Location", "/tables/My-Table");
        assertThat(admin.get("/tables/My-Table").each("/columns", "type")).isEqualTo(types);
        admin.put("/tables/My-Table/rows", "{}").counts(1);
    }

    @Test
    void theLocationKeepsSchemeHostAndStageAndLeadsBack() {
        Client staged = new Client(
                event -> {
                    event.getRequestContext()
                            .withPath("/prod" + event.getPath())
                            .withDomainName("api.example.com");
                    return api.functions.invoke(event);
                },
                admin.headers(),
                admin.source());
        Reply created = staged.put("/tables/A%2FB%20%2B%25", "[{`name`:`a`,`type`:`int`}]")
                .is(201);
        assertThat(created.headers()).containsEntry("Location", "https://api.example.com/prod/tables/A%2FB%20%2B%25");
        assertThat(admin.get("/tables").each("/tables", "name")).containsExactly("A/B +%");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "t     | []                                                 | at least one column",
                "t     | [{`name`:`a`,`type`:`int); DROP TABLE x; --`}]     | invalid column type",
                "t     | [{`name`:`a`}]                                     | type",
                "t     | [{`name`:`a`,`type`:`int`,`uniqe`:true}]           | uniqe",
                "t     | [{`name`:`a`,`type`:`int`},{`name`:`A`,`type`:`int`}] | Duplicate column",
                "t     | [{`name`:`a`,`type`:`string`,`unique`:true,`size`:999}] | 768",
                "t     | [{`name`:`_row_id_`,`type`:`int`}]                 | must be a string",
                "@new  | [{`name`:`a`,`type`:`int`}]                        | invalid table name",
                "t%20  | [{`name`:`a`,`type`:`int`}]                        | invalid table name"
            })
    void aBadDefinitionCreatesNothing(String table, String body, String cause) {
        admin.put("/tables/" + table, body).refused(400, cause);
        assertThat(api.query("SHOW TABLES")).isEmpty();
    }

    @Test
    void tablesAreListedByNameWithTheirCounts() {
        api.execute(
                "CREATE TABLE b (x INT, y INT)",
                "CREATE TABLE a (x INT)",
                "INSERT INTO b VALUES (1, 1), (2, 2)",
                "CREATE VIEW v AS SELECT x FROM b");
        admin.get("/tables").counts(2).has("/tables/1", "{`name`:`b`,`schema`:`admin`,`columns`:2,`rows`:2}");
        admin.get("/tables?start=2&limit=1&rowcounts=false")
                .counts(1)
                .has("/tables/0/name", "`b`")
                .has("/tables/0/rows", "0");
        admin.get("/tables/v/rows").counts(2);
    }

    @Test
    void aChangeMadeThroughOneFunctionHoldsOnAnotherAtOnce() {
        admin.put("/tables/t", "[{`name`:`a`,`type`:`int`}]").is(201);
        admin.put("/tables/t", "[{`name`:`a`,`type`:`int`}]").refused(400, "already exists");
        admin.put("/tables/t/rows", "{`a`:1}").counts(1);
        admin.delete("/tables/t").counts(0);
        admin.get("/tables/t/rows").refused(404, "no such table: t");
        admin.delete("/tables/t").refused(404);
        admin.put("/tables/t", "[{`name`:`b`,`type`:`string`}]").is(201);
        admin.put("/tables/t/rows", "{`b`:`new`}").counts(1);
        admin.sql("ALTER TABLE t ADD c INT").ok();
        admin.put("/tables/t/rows", "{`c`:1}").counts(1);
    }

    @Test
    void aChangeMadeBehindRowgatesBackIsSeenWithoutARestart() {
        api.execute("CREATE TABLE t (a INT, b INT)", "INSERT INTO t VALUES (1, 1)");
        admin.get("/tables/t/rows").counts(1);
        api.execute("ALTER TABLE t ADD c INT DEFAULT 7, MODIFY b TEXT", "UPDATE t SET b = '1,\"forged\":1'");
        assertThat(admin.get("/tables/t/rows").text("/rows/0/b")).isEqualTo("1,\"forged\":1");
        await().untilAsserted(() -> admin.get("/tables/t/rows").has("/rows/0/c", "7"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"rowgate.users", "mysql.user", "rowgate%60.%60users", "%F0%9F%98%80", "a%00b"})
    void aNameNeverLeavesTheDatabase(String table) {
        admin.get("/tables/" + table + "/rows").refused(404, "no such table");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Order Date",
                "pr\u00e9nom",
                "select",
                "a`b",
                "a\"b",
                "it's",
                "a?b",
                "a\\",
                "a\\\\",
                "\\?",
                "a,b",
                "~a",
                "a.b",
                "{{a}}",
                "\u540d\u524d",
                "a#b -- /*"
            })
    void anyNameWorksForATableAndAColumn(String name) {
        String table = "/tables/" + Percent.encode(name);
        String quoted = Percent.encode("`" + name.replace("`", "``") + "`");
        admin.put(table, Json.array().add(Json.object().put("name", name).put("type", "string")))
                .is(201);
        admin.put(
                        table + "/rows",
                        Json.array()
                                .add(Json.object().put(name, "?'"))
                                .add(Json.object().put(name, "b")))
                .counts(2);
        admin.patch(table + "/rows?filter=EQ(" + quoted + ",'b')", Json.object().put(name, "c"))
                .counts(1);
        admin.put(table + "/rows?upsert=" + quoted, Json.object().put(name, "d"))
                .counts(1);
        assertThat(admin.get(table + "/rows?columns=" + quoted + "&sort=~" + quoted)
                        .column(name))
                .containsExactly("d", "c", "?'");
        admin.delete(table + "/rows?filter=HAS(" + quoted + ",'?')").counts(1);
        admin.delete(table).counts(0);
    }

    @Test
    void theOneKindOfNameThatTheDriverWouldMisreadIsRefused() {
        admin.put(
                        "/tables/t",
                        Json.array().add(Json.object().put("name", "a\\`?").put("type", "int")))
                .refused(400, "backslash before a backtick");
    }
}
