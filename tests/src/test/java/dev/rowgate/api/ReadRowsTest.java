package dev.rowgate.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.lambda.http.Percent;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Reply;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReadRowsTest extends ApiTest {
    @BeforeEach
    void createTable() {
        api.execute(
                "CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(20), age INT, score FLOAT, ok BOOL, born DATE)", """
                INSERT INTO t VALUES (1, NULL, 30, 1.1, TRUE, '1990-01-01'), (2, 'a', 65, 2.5, FALSE, '2000-06-15'),
                  (3, NULL, NULL, NULL, NULL, NULL), (4, 'b', 70, -1, TRUE, '2010-12-31'),
                  (5, 'YES no 50%', 5, 0, FALSE, NULL), (6, 'it''s "a+b%25";', 5, 0, FALSE, NULL)""");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '^',
            value = {
                "EQ(id,2)                         | 2",
                "eq( AGE , +65 )                  | 2",
                "LT(age,65)                       | 1 5 6",
                "LE(age,65.0)                     | 1 2 5 6",
                "GT(age,64.5)                     | 2 4",
                "GE(70,age),GT(id,4)              | 5 6",
                "EQ(id,\"2\")                     | 2",
                "EQ(name,0)                       | ^^",
                "EQ(name,.nil)                    | 1 3",
                "NOT(EQ(.nil,name))               | 2 4 5 6",
                "NOT(EQ(age,5))                   | 1 2 4",
                "OR(EQ(id,1),EQ(id,3),EQ(id,9))   | 1 3",
                "AND(ok,GT(id,1),true)            | 4",
                "EQ(ok,false)                     | 2 5 6",
                "EQ(GT(age,60),ok)                | 4 5 6",
                "EQ(id,age)                       | 5",
                "EQ(score,1.1)                    | 1",
                "LT(score,-0.5)                   | 4",
                "GT(born,'2000-06-15T00:00:00Z')  | 4",
                "HAS(name,'YES','b')              | 4 5 6",
                "CONTAINS(name,'yes')             | ^^",
                "HASALL(name,'YES','no')          | 5",
                "HASALL(name,'YES','NO')          | ^^",
                "HASANY(name,'0%','_')            | 5",
                "HAS(name,'a+b%25')               | 6",
                "EQ(name,'it''s \"a+b%25\";')     | 6",
                "EQ(name,\"it's \\\"a+b%25\\\";\") | 6",
                "EQ(name,\"' OR 1=1 -- \")        | ^^",
                "EQ(name,'{{name}}')              | ^^"
            })
    void filters(String filter, String ids) {
        assertThat(String.join(
                        " ",
                        admin.get("/tables/t/rows?sort=id&filter=" + Percent.encode(filter))
                                .column("id")))
                .isEqualTo(ids);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '^',
            value = {
                "EQ(id,1          | position 8: expected a comma or )",
                "EQ(id,1))        | position 9",
                "EQ(id)           | position 1: EQ takes two operands",
                "AND(EQ(id,1))    | AND takes two or more",
                "NOT(NE(id,1))    | position 5: unknown operator NE",
                "EQ(name,'open)   | position 9: this ' is never closed",
                "EQ(id,)          | position 7",
                "id=1             | position 3",
                "1                | position 1: expected a condition",
                "id               | not a boolean",
                "EQ(name,Tom)     | unknown column in t: Tom",
                "EQ(id,'1abc')    | column id: 1abc",
                "EQ(born,'soon')  | column born: soon"
            })
    void aBadFilterDeletesNothingAndSaysWhere(String filter, String cause) {
        admin.delete("/tables/t/rows?filter=" + Percent.encode(filter)).refused(400, cause);
        assertThat(api.query("SELECT COUNT(*) FROM t")).containsExactly("6");
    }

    @ParameterizedTest
    @CsvSource({"name, 1 3 2 4", "~name, 4 2 1 3"})
    void pagesLoseAndRepeatNoRowAcrossNulls(String sort, String ids) {
        List<String> seen = new ArrayList<>();
        for (int start = 1; start <= 5; start++) {
            seen.addAll(admin.get("/tables/t/rows?filter=LE(id,4)&limit=1&sort=" + sort + "&start=" + start)
                    .column("id"));
        }
        assertThat(String.join(" ", seen)).isEqualTo(ids);
    }

    @Test
    void columnsSortAndPaging() {
        admin.get("/tables/t/rows?columns=age,+ID&columns=age&sort=~age,~id&start=4&limit=2")
                .has("/columns", "[`age`,`id`]")
                .has("/rows", "[{`age`:5,`id`:6},{`age`:5,`id`:5}]")
                .has("/start", "4")
                .has("/limit", "2");
        admin.get("/tables/t/rows?start=0&limit=5000&columns=&filter=").counts(6);
        admin.get("/tables/t/rows?start=6").counts(1);
        admin.get("/tables/t/rows?sort=nope").refused(400, ": nope");
        admin.get("/tables/t/rows?columns=id,nope").refused(400, ": nope");
        for (String bad : List.of("limit=0", "limit=-1", "limit=2x", "start=-1", "abstract=maybe")) {
            admin.get("/tables/t/rows?" + bad).refused(400, bad.split("=")[0]);
        }
    }

    @Test
    void anAbstractRowsetHasArraysAndDescribedColumns() {
        String target = "/tables/t/rows?columns=id,name&filter=EQ(id,2)";
        for (Reply reply : List.of(
                admin.get(target + "&abstract"),
                admin.header("Accept", "application/vnd.ego.rows.abstract+json").get(target))) {
            reply.has("/rows", "[[2,`a`]]")
                    .has("/columns/1", "{`name`:`name`,`type`:`string`,`size`:20,`nullable`:true}");
            assertThat(reply.headers()).containsEntry("Content-Type", "application/vnd.ego.rows.abstract+json");
        }
    }
}
