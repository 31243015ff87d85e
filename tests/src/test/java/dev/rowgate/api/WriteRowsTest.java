package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.testing.ApiTest;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WriteRowsTest extends ApiTest {
    private static final String PEOPLE = "/tables/people/rows";
    private static final String STOCK = "/tables/stock/rows";

    @BeforeEach
    void createTables() {
        admin.put("/tables/people", "[{`name`:`name`,`type`:`string`},{`name`:`age`,`type`:`int`}]")
                .is(201);
        admin.put(PEOPLE, "{`rows`:[{`name`:`a`,`age`:1},{`name`:`b`,`age`:2},{`name`:`c`}],`count`:3}")
                .counts(3);
        api.execute("""
                CREATE TABLE stock (shop INT, item VARCHAR(5), n INT NOT NULL DEFAULT 9, code CHAR(3) UNIQUE,
                  twice INT AS (n * 2), PRIMARY KEY (shop, item), CONSTRAINT n_positive CHECK (n > 0))""", "INSERT INTO stock (shop, item, n, code) VALUES (1, 'x', 1, 'A'), (1, 'y', 2, 'B')");
    }

    @Test
    void anInsertGivesEachRowANewIdAndOmittedColumnsTheirDefaults() {
        admin.put(PEOPLE, "{`name`:`d`,`age`:`12`,`_row_id_`:`mine`}").counts(1);
        assertThat(admin.get(PEOPLE + "?columns=name")
                        .has("/columns", "[`name`]")
                        .column("_row_id_"))
                .hasSize(4)
                .doesNotHaveDuplicates()
                .allSatisfy(UUID::fromString);
        assertThat(people()).containsExactly("a|1", "b|2", "c|NULL", "d|12");
        admin.put(STOCK, "[{`shop`:2,`item`:`x`},{`item`:`y`,`n`:3,`shop`:2}]").counts(2);
        assertThat(api.query("SELECT n FROM stock WHERE shop = 2")).containsExactly("9", "3");
        assertThat(admin.put(PEOPLE, "[]").is(204).body()).isEmpty();
        admin.put("/tables/missing/rows", "[]").refused(404);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{`shop`:1,`item`:`x`}            | 409 | Duplicate",
                "{`shop`:2,`item`:`toolong`}      | 400 | row 2: invalid value for column item",
                "{`shop`:2,`item`:`x`,`n`:0}      | 400 | n_positive",
                "{`shop`:2,`item`:`x`,`n`:null}   | 400 | Column 'n'",
                "{`shop`:2,`item`:`x`,`n`:3e9}    | 400 | column 'n' at row 2",
                "{`shop`:2}                       | 400 | 'item'",
                "{`shop`:2,`item`:`x`,`m`:1}      | 400 | unknown column in stock: m",
                "{`shop`:2,`item`:`x`,`twice`:1}  | 400 | twice is generated"
            })
    void oneBadRowUndoesTheWholeInsert(String row, int status, String cause) {
        admin.put(STOCK, "[{`shop`:3,`item`:`ok`}," + row + "]").refused(status, cause);
        assertThat(stock()).containsExactly("1|x|1", "1|y|2");
    }

    @Test
    void aLargeInsertIsAtomicAndCountsRowsFromTheStart() {
        api.execute("CREATE TABLE wide (n TINYINT, v TEXT)");
        String filler = ("{`n`:1,`v`:`" + "x".repeat(1_000) + "`},").repeat(2_500);
        admin.put("/tables/wide/rows", "[" + filler + "{`n`:999}]").refused(400, "at row 2501");
        assertThat(api.query("SELECT COUNT(*) FROM wide")).containsExactly("0");
    }

    @Test
    void aBrokenReferenceIs409() {
        api.execute(
                "CREATE TABLE child (code CHAR(3), FOREIGN KEY (code) REFERENCES stock (code))",
                "INSERT INTO child VALUES ('B')");
        admin.put("/tables/child/rows", "{`code`:`Z`}").refused(409, "foreign key");
        admin.delete(STOCK).refused(409, "foreign key");
        assertThat(stock()).hasSize(2);
    }

    @Test
    void patchByFilterCountsTheRowsMatched() {
        admin.patch(PEOPLE + "?filter=GE(age,1)", "{`age`:2}").counts(2);
        admin.patch(PEOPLE + "?filter=EQ(name,'A')", "{`age`:5}").counts(0);
        admin.patch(PEOPLE + "?filter=EQ(name,'c')&columns=age", "{`age`:3,`name`:`ignored`,`other`:1}")
                .counts(1);
        assertThat(people()).containsExactly("a|2", "b|2", "c|3");
        admin.patch(PEOPLE, "{`age`:null}").counts(3);
        admin.patch(STOCK + "?filter=EQ(item,'y')", "{`item`:`z`}").counts(1);
        assertThat(stock()).containsExactly("1|x|1", "1|z|2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "?abstract"})
    void aRowsetThatWasReadCanBeEditedAndSentBack(String form) {
        String people = admin.get(PEOPLE + form).body().replace("\"b\"", "\"edited\"");
        admin.patch(PEOPLE + form, people).counts(3);
        assertThat(people()).containsExactly("a|1", "c|NULL", "edited|2");

        String stock = admin.get(STOCK + form).body().replace("\"B\"", "\"C\"");
        admin.patch(STOCK + form, stock).counts(2);
        admin.put(STOCK + "?upsert", stock).counts(2);
        assertThat(api.query("SELECT item, code FROM stock ORDER BY item")).containsExactly("x|A", "y|C");
    }

    @Test
    void aRowsIdentityIsCombinedWithTheFilter() {
        String id = admin.get(PEOPLE + "?filter=EQ(name,'a')").text("/rows/0/_row_id_");
        admin.patch(PEOPLE + "?filter=EQ(age,2)", "{`_row_id_`:`" + id + "`,`age`:7}")
                .counts(0);
        admin.patch(PEOPLE + "?columns=age", "{`_row_id_`:`" + id + "`,`age`:7,`name`:`z`}")
                .counts(1);
        assertThat(people()).containsExactly("a|7", "b|2", "c|NULL");
        admin.patch(STOCK, "{`shop`:1,`item`:`y`,`n`:5}").counts(1);
        assertThat(stock()).containsExactly("1|x|1", "1|y|5");
    }

    @Test
    void aSlipNeverMeansEveryRow() {
        admin.delete(PEOPLE + "?filter=").refused(400, "empty");
        admin.delete(PEOPLE + "?filter").refused(400, "empty");
        admin.delete(PEOPLE + "?filters=EQ(age,1)").refused(400, "filters");
        admin.send("DELETE", PEOPLE, "{`age`:1}").refused(400, "no body");
        admin.patch(PEOPLE + "?filter=+", "{`age`:0}").refused(400, "empty");
        admin.patch(PEOPLE, "{`_row_id_`:null,`age`:0}").refused(400, "_row_id_");
        admin.patch(PEOPLE, "{`rows`:[{`age`:0}]}").refused(400, "_row_id_");
        admin.patch(PEOPLE, "{}").refused(400, "no column");
        admin.patch(STOCK, "{`shop`:1,`n`:7}").refused(400, "shop and item");
        assertThat(people()).containsExactly("a|1", "b|2", "c|NULL");
    }

    @Test
    void oneBadRowUndoesTheWholePatch() {
        String good = "{`shop`:1,`item`:`x`,`n`:5},".repeat(5);
        admin.patch(STOCK, "[" + good + "{`shop`:1,`item`:`y`,`n`:-1}]").refused(400, "n_positive");
        assertThat(stock()).containsExactly("1|x|1", "1|y|2");
    }

    @Test
    void delete() {
        admin.delete(PEOPLE + "?filter=EQ(age,99)").counts(0);
        admin.delete(PEOPLE + "?filter=EQ(age,1)").counts(1);
        admin.delete(PEOPLE).counts(2);
        assertThat(people()).isEmpty();
    }

    @Test
    void upsertByRowIdOrByNamedColumns() {
        String id = admin.get(PEOPLE + "?filter=EQ(name,'a')").text("/rows/0/_row_id_");
        admin.put(PEOPLE + "?upsert", "[{`_row_id_`:`" + id + "`,`age`:10},{`name`:`d`},{`_row_id_`:`new`,`name`:`e`}]")
                .counts(3);
        admin.put(
                        PEOPLE + "?upsert=name",
                        "[{`name`:`a`,`_row_id_`:`other`},{`name`:`f`,`age`:1},{`name`:`f`,`age`:6}]")
                .counts(3);
        assertThat(people()).containsExactly("a|10", "b|2", "c|NULL", "d|NULL", "e|NULL", "f|6");
        assertThat(api.query("SELECT _row_id_ FROM people WHERE name IN ('a', 'e') ORDER BY name"))
                .containsExactly(id, "new");
    }

    @Test
    void anUpsertNeverTakesOverARowThroughAnotherUniqueKey() {
        admin.put(STOCK + "?upsert", "{`shop`:2,`item`:`z`,`n`:50,`code`:`A`}").refused(409);
        assertThat(stock()).containsExactly("1|x|1", "1|y|2");
    }

    @Test
    void concurrentUpsertsOfOneKeyLeaveOneRowWithOrWithoutAnIndex() {
        for (int round = 0; round < 3; round++) {
            String key = "k" + round;
            together(
                    12,
                    i -> admin.put(PEOPLE + "?upsert=name", "{`name`:`" + key + "`,`age`:" + i + "}")
                            .counts(1));
            together(
                    12,
                    i -> admin.put(STOCK + "?upsert", "{`shop`:5,`item`:`" + key + "`,`n`:" + (i + 1) + "}")
                            .counts(1));
        }
        assertThat(people()).hasSize(6);
        assertThat(stock()).hasSize(5);
    }

    @Test
    void aTableWithoutAKeyIsServedAsFarAsItCanBe() {
        api.execute("CREATE TABLE bare (a INT, b INT)");
        admin.put("/tables/bare/rows", "[{`a`:2,`b`:1},{`a`:1,`b`:1}]").counts(2);
        admin.get("/tables/bare/rows?limit=1").has("/rows", "[{`a`:1,`b`:1}]");
        admin.patch("/tables/bare/rows?filter=EQ(a,1)", "{`b`:5}").counts(1);
        admin.patch("/tables/bare/rows", "[{`a`:1,`b`:6}]").refused(400, "no key");
        admin.put("/tables/bare/rows?upsert", "{`a`:1}").refused(400, "no key");
        admin.put("/tables/bare/rows?upsert=a", "{`a`:1,`b`:7}").counts(1);
        assertThat(api.query("SELECT * FROM bare ORDER BY a")).containsExactly("1|7", "2|1");
    }

    @Test
    void whatAnEngineCannotUndoIsReported() {
        api.execute("CREATE TABLE old (id INT PRIMARY KEY) ENGINE = MyISAM");
        admin.put("/tables/old/rows", "[{`id`:1},{`id`:1}]").refused(409, "MyISAM", "stayed");
    }

    private List<String> people() {
        return api.query("SELECT name, age FROM people ORDER BY name");
    }

    private List<String> stock() {
        return api.query("SELECT shop, item, n FROM stock ORDER BY shop, item");
    }
}
