package dev.rowgate.dabapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.SecuredTest;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;

/** A small library, and ways to publish it. */
abstract class DabTest extends SecuredTest {
    static final String OPEN = "`permissions`:[{`role`:`anonymous`,`actions`:[`*`]}]";

    final Client visitor = api.anonymous().header("Host", "api.example.com");

    @BeforeEach
    final void createLibrary() {
        api.execute(
                "CREATE TABLE book (id INT PRIMARY KEY, title VARCHAR(50) NOT NULL, year INT, pages INT CHECK (pages > 0))",
                "CREATE TABLE author (id INT AUTO_INCREMENT PRIMARY KEY, first_name VARCHAR(20), last_name VARCHAR(20) NOT NULL, owner VARCHAR(20))",
                "INSERT INTO book VALUES (1000, 'Foundation', 1951, 255), (1001, 'Foundation and Empire', 1952, 447), (1002, 'Hyperion', 1989, 482), (1003, 'Contact', 1990, NULL), (1004, 'Ilium', 2003, 576)",
                "INSERT INTO author VALUES (1, 'Isaac', 'Asimov', 'a'), (2, 'Dan', 'Simmons', 'b'), (3, 'Isaac', 'Newton', NULL)");
    }

    Reply configure(String runtime, String entities) {
        return admin.put("/admin/entities", "{`runtime`:{" + runtime + "},`entities`:{" + entities + "}}");
    }

    /** Each table under its own name, open to anyone. */
    void publish(String... tables) {
        configure(
                        "",
                        Stream.of(tables)
                                .map(table -> "`" + table + "`:{`source`:`" + table + "`," + OPEN + "}")
                                .collect(Collectors.joining(",")))
                .ok();
    }

    static void assertError(Reply reply, int status, String code, String... parts) {
        reply.is(status).has("/error/status", "" + status).has("/error/code", "`" + code + "`");
        assertThat(reply.text("/error/message")).isNotEmpty();
        Stream.of(parts)
                .forEach(part -> assertThat(reply.text("/error/message")).contains(part));
    }

    static String ids(Reply reply) {
        return String.join(" ", reply.each("/value", "id"));
    }

    /** Follows nextLink to the end, and returns the ids of each page. */
    static List<String> pages(Client client, String first) {
        List<String> pages = new ArrayList<>();
        for (String link = first; !link.isEmpty() && pages.size() < 1_000; ) {
            Reply page = client.get(link.replace("https://api.example.com", ""));
            pages.add(ids(page));
            link = page.text("/nextLink");
        }
        return pages;
    }
}
