package dev.rowgate.commandline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowgate.local.up.SqlFile;
import dev.rowgate.local.up.SqlFileLoader;
import dev.rowgate.sandbox.Commands;
import dev.rowgate.sandbox.MysqlInstallation;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.TestMysql;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadTest extends ApiTest {
    private static final String WORKBENCH = """
            -- Made by a modelling tool; it's a comment
            SET @OLD_SQL_MODE=@@SQL_MODE, SQL_MODE='TRADITIONAL';
            CREATE TABLE `caf\u00e9` (v TEXT /*!50705 , w INT */ /*!999999 , never INT */);
            DELIMITER $$
            CREATE TRIGGER numbered BEFORE INSERT ON `caf\u00e9` FOR EACH ROW BEGIN
              SET NEW.w = 7; # a comment; with a semicolon
            END$$
            delimiter ;
            SET autocommit = 0;
            INSERT INTO `caf\u00e9` (v) VALUES ('a;\\'b'), ("two
            lines \uD83D\uDE00 {d '1'}")""";

    private final List<String> notices = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false, LF",
        "UTF-8, true, CRLF",
        "UTF-16LE, true, CRLF",
        "UTF-16BE, false, LF",
        "UTF-8, false, CR"
    })
    void aFileIsReadHoweverItWasSaved(String charset, boolean mark, String lineEnd) {
        String text = (mark ? "\uFEFF" : "")
                + WORKBENCH.replace("\n", lineEnd.replace("CR", "\r").replace("LF", "\n"));
        load(text.getBytes(Charset.forName(charset)));
        assertThat(api.query("SELECT * FROM `caf\u00e9`"))
                .containsExactly("a;'b|7", "two\nlines \uD83D\uDE00 {d '1'}|7");
    }

    @Test
    void whatMysqldumpWritesComesBackByteForByte(@TempDir Path temporary) throws IOException {
        String source = TestMysql.newDatabase();
        String everyByte = IntStream.range(0, 256).mapToObj("%02X"::formatted).collect(Collectors.joining());
        TestMysql.execute(
                source,
                "CREATE TABLE t (b BLOB, s TEXT, g POINT, n BIT(8))",
                "CREATE TRIGGER g BEFORE INSERT ON t FOR EACH ROW BEGIN SET NEW.n = 200; SET NEW.s = CONCAT(NEW.s, ';'); END",
                "CREATE PROCEDURE p() BEGIN SELECT 1; SELECT 2; END",
                "CREATE DEFINER = `gone`@`%` VIEW v AS SELECT s FROM t",
                "CREATE USER `gone`@`%`",
                "GRANT SELECT ON " + source + ".* TO `gone`@`%`",
                "INSERT INTO t VALUES (x'" + everyByte + "0D0A', '\u00e9\uD83D\uDE00\\r\\n', POINT(1.5, -2), 0)");
        Path dump = temporary.resolve("dump.sql");
        Commands.run(Commands.with(
                MysqlInstallation.locate(System.getenv(), System.out::println).command("mysqldump"),
                "--no-defaults",
                "--host=127.0.0.1",
                "--port=" + TestMysql.get().address().port(),
                "--user=" + TestMysql.get().administrator().user(),
                "--password=" + TestMysql.get().administrator().password(),
                "--routines",
                "--set-gtid-purged=ON",
                "--result-file=" + dump,
                source));
        api.execute("DROP USER `gone`@`%`");

        load(Files.readAllBytes(dump));
        String contents = "SELECT HEX(b), HEX(s), HEX(g), HEX(n) FROM t";
        assertThat(api.query(contents)).isEqualTo(TestMysql.query(source, contents));
        admin.get("/tables/v/rows").counts(1);
        admin.sql("CALL p()").has("/rows", "[{`2`:2}]");
        assertThat(notices).singleElement().asString().contains("gone");
    }

    @Test
    void aFileMaySayThatItIsLatin1ButIsNotGuessedToBe() {
        String sql = "CREATE TABLE IF NOT EXISTS t (s TEXT);\n\nINSERT INTO t VALUES ('caf\u00e9');";
        assertThatThrownBy(() -> load(sql.getBytes(ISO_8859_1)))
                .hasMessageContainingAll("file.sql, line 3", "Incorrect string value");
        load(("SET NAMES latin1;" + sql).getBytes(ISO_8859_1));
        assertThat(api.query("SELECT s FROM t")).containsExactly("caf\u00e9");
    }

    @Test
    void aFileThatWasCutShortIsNamedWithItsLine() {
        assertThatThrownBy(() -> load("DO 1;\nDO 'cut".getBytes(UTF_8)))
                .hasMessageContainingAll("file.sql", "line 2", "never closed");
    }

    private void load(byte[] content) {
        new SqlFileLoader(TestMysql.get().address(), TestMysql.get().administrator(), api.database, notices::add)
                .load(SqlFile.of("file.sql", content));
    }
}
