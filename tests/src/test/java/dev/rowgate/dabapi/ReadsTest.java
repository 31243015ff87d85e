package dev.rowgate.dabapi;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.lambda.http.Percent;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import java.util.Base64;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReadsTest extends DabTest {
    @BeforeEach
    void publishLibrary() {
        publish("book", "author");
    }

    @Test
    void aListARowAndChosenFields() {
        visitor.get("/api/book").ok().has("/value/0", "{`id`:1000,`title`:`Foundation`,`year`:1951,`pages`:255}");
        assertThat(ids(visitor.get("/api/book/id/1001"))).isEqualTo("1001");
        visitor.get("/api/book/id/9").ok().has("", "{`value`:[]}");
        visitor.get("/api/author?$select=first_name,last_name&$filter=last_name eq 'Asimov'")
                .has("", "{`value`:[{`first_name`:`Isaac`,`last_name`:`Asimov`}]}");
        visitor.get("/api/book/id/1003?$select=pages,id").has("/value", "[{`pages`:null,`id`:1003}]");
        assertThat(ids(visitor.get("/api/author?$orderby=first_name desc, last_name")))
                .isEqualTo("1 3 2");
    }

    @Test
    void everyFilterSelectsItsRows() {
        """
        title eq 'Hyperion' | 1002
        title ne 'Hyperion' | 1000 1001 1003 1004
        year gt 1990 | 1004
        year ge 1990 | 1003 1004
        year lt 1990 | 1000 1001 1002
        year le 1990 | 1000 1001 1002 1003
        year ge 1980 and year lt 1990 | 1002
        year le 1960 or title eq 'Hyperion' | 1000 1001 1002
        not (year le 1960) | 1002 1003 1004
        (year ge 1970 or title eq 'Foundation') and pages gt 400 | 1002 1004
        year eq 1951 or year eq 1952 and pages gt 999 | 1000
        pages eq null | 1003
        pages ne 255 and null ne pages | 1001 1002 1004
        pages gt null or 1 ne 1 or 1002 eq id | 1002
        contains(title,'AND') or startswith(title, 'I') or endswith(title,'ion') and year gt 1960 | 1001 1002 1004
        not contains(title,'%') and not contains(title,'_') and id in (1000, 1004, 7) | 1000 1004
        title eq 'x'' or ''1''=''1' or id eq 1000 | 1000
        """.lines().map(line -> line.split(" \\| ")).forEach(row -> assertThat(
                        ids(visitor.get("/api/book?$filter=" + Percent.encode(row[0]))))
                .as(row[0])
                .isEqualTo(row[1]));
    }

    @Test
    void aBadFilterIsAnsweredWithItsPosition() {
        Map.of(
                        "year gt",
                        8,
                        "year gt 1 and",
                        14,
                        "Year eq 1",
                        1,
                        "year eq '1'",
                        9,
                        "title eq 1",
                        10,
                        "not year le 1",
                        5,
                        "year add 1 eq 2",
                        6,
                        "length(title) eq 1",
                        1,
                        "title eq 'open",
                        10,
                        "(year eq 1",
                        11)
                .forEach((filter, position) -> assertError(
                        visitor.get("/api/book?$filter=" + Percent.encode(filter)),
                        400,
                        "BadRequest",
                        "position " + position + ":"));
        assertError(
                visitor.get("/api/book?$filter=" + "(".repeat(65) + "true" + ")".repeat(65)), 400, "BadRequest", "64");
    }

    @Test
    void mistakesInThePathAndQuery() {
        Stream.of(
                        "/id",
                        "/id/1/id/2",
                        "/id/abc",
                        "/id/1.5",
                        "/id/%20",
                        "?$top=1",
                        "?$Filter=true",
                        "?$select=nope",
                        "?$select=",
                        "?$orderby=nope",
                        "?$orderby=id down",
                        "?$first=0",
                        "?$first=-2",
                        "?$first=1.5",
                        "?$first=100001",
                        "?$after=x")
                .forEach(rest -> assertError(visitor.get("/api/book" + rest), 400, "BadRequest"));
        assertError(visitor.get("/api/book/title/Ilium"), 400, "InvalidIdentifierField");
        assertError(visitor.get("/api/Book"), 404, "EntityNotFound");
        String id = UUID.randomUUID().toString();
        assertThat(visitor.header("x-ms-correlation-id", id).get("/api/nope").headers())
                .containsEntry("x-ms-correlation-id", id);
        assertThat(visitor.header("x-ms-correlation-id", "a\r\nb")
                        .get("/api/book")
                        .headers()
                        .get("x-ms-correlation-id"))
                .hasSize(36);
    }

    @Test
    void linksKeepTheQueryAndStageAndStopAtTheLastPage() {
        assertThat(pages(visitor, "/api/book?$first=2")).containsExactly("1000 1001", "1002 1003", "1004");
        assertThat(pages(visitor, "/api/book?$first=5")).hasSize(1);
        assertThat(pages(
                        visitor,
                        "/api/book?$first=1&$select=id&$orderby=pages&$filter="
                                + Percent.encode("title ne 'a+b%25&' and id gt 1001")))
                .containsExactly("1003", "1002", "1004");
        Client staged = new Client(
                event -> {
                    event.getRequestContext().withPath("/prod" + event.getPath());
                    return api.functions.invoke(event);
                },
                visitor.headers(),
                visitor.source());
        String cursor = visitor.get("/api/book?$first=1").text("/nextLink").split("after=")[1];
        Reply second =
                staged.get("/api/book?$first=1&$count=true&$after=" + cursor).has("/@odata.count", "5");
        assertThat(second.text("/nextLink"))
                .matches("https://api.example.com/prod/api/book\\?\\$first=1&\\$count=true&\\$after=[\\w-]+");
    }

    @Test
    void aHundredRowsMakeAPageUnlessConfiguredOtherwise() {
        api.execute(
                "INSERT INTO book (id, title) WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100) SELECT i, 't' FROM n");
        assertThat(visitor.get("/api/book").at("/value")).hasSize(100);
        assertThat(visitor.get("/api/book?$first=-1").at("/value")).hasSize(105);
        configure(
                        "`pagination`:{`default-page-size`:2,`max-page-size`:3,`next-link-relative`:true}",
                        "`book`:{`source`:`book`," + OPEN + "}")
                .ok();
        assertThat(visitor.get("/api/book").text("/nextLink")).startsWith("/api/book?$after=");
        assertThat(ids(visitor.get("/api/book?$first=-1"))).isEqualTo("1 2 3");
        assertError(visitor.get("/api/book?$first=4"), 400, "BadRequest", "limit of 3");
    }

    @Test
    void aCursorCannotBeReadChangedOrUsedForAnotherOrder() {
        String cursor = visitor.get("/api/book?$first=1&$orderby=title")
                .text("/nextLink")
                .split("after=")[1];
        assertThat(new String(Base64.getUrlDecoder().decode(cursor), ISO_8859_1))
                .doesNotContain("Contact", "1003");
        for (int i = 0; i < cursor.length(); i++) {
            String changed = cursor.substring(0, i) + (cursor.charAt(i) == 'A' ? 'B' : 'A') + cursor.substring(i + 1);
            assertError(visitor.get("/api/book?$orderby=title&$after=" + changed), 400, "BadRequest", "cursor");
        }
        assertError(visitor.get("/api/book?$orderby=title desc&$after=" + cursor), 400, "BadRequest", "cursor");
        assertError(
                visitor.get("/api/author?$after="
                        + visitor.get("/api/book?$first=1").text("/nextLink").split("after=")[1]),
                400,
                "BadRequest");
    }

    @Test
    void valuesAreSpelledAsDataApiBuilderSpellsThem() {
        api.execute(
                "CREATE TABLE t (a VARCHAR(9), b BIGINT UNSIGNED, at DATETIME(3), day DATE, span TIME, ok BOOL, bytes BLOB, doc JSON, PRIMARY KEY (a, b))");
        publish("t");
        Reply created = visitor.post(
                "/api/t",
                "{`a`:`A/B ?`,`b`:18446744073709551615,`at`:`2023-08-08T12:04:07.686Z`,`day`:`2023-08-21`,`span`:`15:11:04`,`bytes`:`AAE=`,`doc`:[9007199254740993]}");
        String row =
                "[{`a`:`A/B ?`,`b`:18446744073709551615,`at`:`2023-08-08 12:04:07.686000`,`day`:`2023-08-21`,`span`:`15:11:04.000000`,`ok`:null,`bytes`:`AAE=`,`doc`:[9007199254740993]}]";
        created.is(201).has("/value", row);
        visitor.get(created.headers().get("Location").replace("https://api.example.com", ""))
                .has("/value", row);
        visitor.get(
                        "/api/t/b/18446744073709551615/a/A%2FB%20%3F?$filter=at eq 2023-08-08T15:04:07.686%2B03:00 and day lt 2024-01-01")
                .has("/value", row);
    }
}
