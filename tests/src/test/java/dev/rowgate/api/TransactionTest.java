package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.rowgate.core.json.Json;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Reply;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionTest extends ApiTest {
    @BeforeEach
    void createTables() {
        api.execute(
                "CREATE TABLE account (id INT PRIMARY KEY, name VARCHAR(60), balance DECIMAL(20,2) CHECK (balance >= 0))",
                "CREATE TABLE entry (id BIGINT UNSIGNED AUTO_INCREMENT PRIMARY KEY, note TEXT, parent BIGINT UNSIGNED) AUTO_INCREMENT = 9223372036854775900",
                "INSERT INTO account VALUES (1, 'first', 100), (2, 'second', 0)");
    }

    @Test
    void tasksRunInOrderAndTheirCountsAddUp() {
        admin.transaction("""
                [{`operation`:`INSERT`,`table`:`account`,`data`:{`id`:3,`name`:`third`,`balance`:5},`columns`:[`id`,`name`]},
                 {`operation`:`update`,`table`:`account`,`filters`:[`GT(id,1)`,`LT(id,9)`],`columns`:[`name`],`data`:{`name`:`x`,`balance`:9}},
                 {`operation`:`delete`,`table`:`account`,`filters`:[`EQ(id,1)`],`emptyError`:true},
                 {`sql`:`UPDATE account SET balance = 1 WHERE id = 2`}]""").counts(5);
        assertThat(api.query("SELECT * FROM account")).containsExactly("2|x|1.00", "3|x|NULL");
        admin.transaction("[]").counts(0).has("/msg", "`No tasks in transaction`");
    }

    @Test
    void symbolsCarryValuesFromTaskToTask() {
        admin.transaction("""
                [{`operation`:`symbols`,`data`:{`target`:`entry`,`field`:`note`,`key`:1}},
                 {`operation`:`select`,`table`:`account`,`columns`:[`name`],`filters`:[`EQ(id,{{key}})`]},
                 {`operation`:`symbol`,`data`:{`sender`:`{{name}}`}},
                 {`operation`:`select`,`table`:`account`,`filters`:[`EQ(id,2)`]},
                 {`operation`:`insert`,`table`:`{{target}}`,`data`:{`{{field}}`:`{{sender}}`}},
                 {`operation`:`insert`,`table`:`entry`,`data`:{`note`:`to {{name}}`,`parent`:`{{_last_insert_id_}}`}},
                 {`sql`:`INSERT INTO entry (note, parent) VALUES ('to {{name}}', {{_last_insert_id_}})`},
                 {`operation`:`readrows`,`table`:`entry`,`columns`:[`{{field}}`,`parent`],`filters`:[`LE(id,{{_last_insert_id_}})`]}]""").has("/rows", """
                        [{`note`:`first`,`parent`:null},
                         {`note`:`to {{name}}`,`parent`:9223372036854775900},
                         {`note`:`to second`,`parent`:9223372036854775901}]""");
    }

    @Test
    void theKeyGeneratedForATableOfRowgatesIsItsRowId() {
        admin.put("/tables/notes", "[{`name`:`text`,`type`:`string`}]").is(201);
        admin.transaction("""
                [{`operation`:`insert`,`table`:`notes`,`data`:{`text`:`old`}},
                 {`operation`:`insert`,`table`:`notes`,`data`:{`text`:`new`}},
                 {`operation`:`readrows`,`table`:`notes`,`filters`:[`EQ(_row_id_,'{{_last_insert_id_}}')`]}]""").counts(1).has("/rows/0/text", "`new`");
    }

    @ParameterizedTest
    @ValueSource(strings = {"x' OR '1'='1", "x\"),true,EQ(id,\"1", "name", "1 OR 1=1", "\\", "{{other}} $1 ?"})
    void aSymbolIsAlwaysAValue(String text) {
        admin.patch("/tables/account/rows?filter=EQ(id,2)", Json.object().put("name", text))
                .counts(1);
        for (String use : List.of(
                "`table`:`account`,`filters`:[`EQ(name,{{s}})`]",
                "`table`:`account`,`filters`:[`EQ(name,'{{s}}')`]",
                "`table`:`account`,`filters`:[`HAS(name,\\`{{nothing}}{{s}}\\`)`]",
                "`sql`:`SELECT id FROM account WHERE name = {{s}}`",
                "`sql`:`SELECT id FROM account WHERE name = '{{nothing}}{{s}}' LIMIT {{limit}}`")) {
            ArrayNode tasks = Json.array();
            tasks.addObject()
                    .put("operation", "select")
                    .put("table", "account")
                    .set("filters", Json.array().add("EQ(id,2)"));
            tasks.add(Reply.json("{`operation`:`symbols`,`data`:{`s`:`{{name}}`,`nothing`:``,`limit`:5}}"));
            tasks.add(Reply.json("{`operation`:`readrows`," + use + "}"));
            assertThat(admin.transaction(tasks).column("id")).as(use).containsExactly("2");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '^', textBlock = """
        {`operation`:`insert`,`table`:`account`,`data`:{`id`:2}} | 409 | Duplicate
        {`operation`:`insert`,`table`:`nope`,`data`:{}} | 404 | nope
        {`operation`:`insert`,`table`:`account`,`data`:{`id`:`{{nope}}`}} | 400 | unknown symbol: nope
        {`operation`:`insert`,`table`:`account`,`filters`:[`true`]} | 400 | cannot have filters
        {`operation`:`update`,`table`:`account`,`data`:{`balance`:-1}} | 400 | account_chk_1
        {`operation`:`update`,`table`:`account`,`filters`:[`EQ(id,9)`],`data`:{`balance`:1},`emptyError`:true} | 404 | no rows
        {`operation`:`select`,`table`:`account`,`filters`:[`EQ(id,9)`],`emptyError`:true} | 404 | no rows
        {`sql`:`SELECT 1 FROM entry`,`emptyError`:true} | 404 | no rows
        {`operation`:`delete`,`table`:`account`,`filter`:[`EQ(id,9)`]} | 400 | invalid field in a task: filter
        {`operation`:`delete`,`table`:`account`,`filters`:[``]} | 400 | position 1
        {`operation`:`delete`,`table`:`account`,`filters`:`EQ(id,9)`} | 400 | array of strings
        {`operation`:`delete`,`table`:`account`,`data`:{`id`:9}} | 400 | cannot have data
        {`operation`:`delete`} | 400 | needs the field table
        {`operation`:`merge`} | 400 | invalid opcode: merge
        {`sql`:`DO 1; DO 2`} | 400 | exactly one statement
        {`sql`:`COMMIT`} | 400 | one transaction
        {`operation`:`readrows`,`sql`:`DELETE FROM account`} | 400 | must be a query
        {`sql`:`SELECT \\`{{_rows_}}\\``} | 400 | quoted name
        {`operation`:`symbols`,`errors`:[{`condition`:`EQ(`}]} | 400 | position 4
        {`operation`:`symbols`,`errors`:[{`condition`:`EQ(nope,1)`}]} | 400 | unknown symbol: nope
        {`operation`:`symbols`,`errors`:[{`condition`:`true`,`status`:99}]} | 400 | status
        """)
    void aFailingTaskLeavesNothingBehind(String task, int status, String cause) {
        admin.transaction("[{`operation`:`delete`,`table`:`account`,`filters`:[`EQ(id,1)`]}," + task + "]")
                .refused(status, "transaction rollback at operation 2; ", cause);
        assertThat(api.query("SELECT id FROM account")).containsExactly("1", "2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '^',
            value = {
                "LT(balance,100.01) | 402",
                "LT(balance,100) | 200",
                "GT(balance,'99.5') | 402",
                "EQ(name,'first') | 402",
                "EQ(name,'FIRST') | 200",
                "HAS({{name}},'irs') | 402",
                "AND(EQ(_rows_,1),EQ(_all_rows_,2)) | 402",
                "EQ(name,.nil) | 200"
            })
    void theFirstErrorConditionThatHoldsAnswers(String condition, int status) {
        Reply reply = admin.transaction("""
                [{`operation`:`insert`,`table`:`entry`,`data`:{}},
                 {`operation`:`select`,`table`:`account`,`errors`:[
                    {`condition`:`false`,`status`:418,`msg`:`never`},
                    {`condition`:`%s`,`status`:402,`msg`:`too poor`},
                    {`condition`:`%1$s`,`msg`:`too late`}]}]""".formatted(condition)).is(status);
        assertThat(reply.text("/msg")).isEqualTo(status == 200 ? "" : "too poor");
        assertThat(api.query("SELECT * FROM entry")).hasSize(status == 200 ? 1 : 0);
    }

    @Test
    void ddlAndRowTasksMixAndAFailureSaysWhatStayed() {
        admin.transaction("""
                [{`operation`:`insert`,`table`:`account`,`data`:{`id`:3}},
                 {`sql`:`ALTER TABLE account ADD extra INT`},
                 {`operation`:`insert`,`table`:`account`,`data`:{`id`:4,`extra`:1}},
                 {`operation`:`drop`,`table`:`entry`},
                 {`operation`:`insert`,`table`:`account`,`data`:{`id`:5}},
                 {`operation`:`readrows`,`table`:`entry`}]""")
                .refused(404, "at operation 6", "operations 1 to 4 stayed committed")
                .has("/committed", "[1,2,3,4]");
        assertThat(api.query("SELECT id FROM account")).containsExactly("1", "2", "3", "4");
    }

    @Test
    void readThenUpdateLosesNoUpdate() {
        together(
                8,
                thread -> IntStream.range(0, 10)
                        .mapToObj(i -> admin.transaction("""
                [{`operation`:`select`,`table`:`account`,`filters`:[`EQ(id,2)`]},
                 {`sql`:`UPDATE account SET balance = {{balance}} + 1 WHERE id = 2`}]""").counts(2))
                        .toList());
        assertThat(api.query("SELECT balance FROM account WHERE id = 2")).containsExactly("80.00");
    }

    @Test
    void aDeadlockIsRetried() {
        long before = deadlocks();
        // The sleep is inside MySQL, and makes each side hold its first lock until the other has its own.
        together(2, side -> admin.transaction("""
                [{`sql`:`UPDATE account SET balance = balance + 1 WHERE id = %d`}, {`sql`:`DO SLEEP(1)`},
                 {`sql`:`UPDATE account SET balance = balance + 1 WHERE id = %d`}]""".formatted(1 + side, 2 - side)).counts(2));
        assertThat(api.query("SELECT balance FROM account")).containsExactly("102.00", "2.00");
        assertThat(deadlocks()).isGreaterThan(before);
    }

    private long deadlocks() {
        return Long.parseLong(
                api.query("SELECT count FROM information_schema.innodb_metrics WHERE name = 'lock_deadlocks'")
                        .get(0));
    }
}
