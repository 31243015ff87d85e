package dev.rowgate.core.guard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlToken;
import dev.rowgate.core.sql.TokenCursor;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The words that checked SQL may hold. It reads the printed text, so it does not depend on what the parser made of them. */
final class Vocabulary {
    /** Keywords and MySQL's own functions that may come before a bracket. None reads a file, takes a lock or waits. */
    private static final Set<String> BEFORE_BRACKET = words();

    private Vocabulary() {}

    static void check(
            List<SqlToken> printed, boolean definesSchema, java.util.function.Predicate<String> mayTakeColumnList) {
        if (printed.stream()
                .anyMatch(token -> token.type() == SqlToken.Type.COMMENT
                        || token.type() == SqlToken.Type.VERSION_MARK
                        || token.type() == SqlToken.Type.QUOTED_NAME)) {
            throw CheckedSql.notUnderstood("it prints back as something else");
        }
        List<SqlToken> tokens = printed.stream().filter(SqlToken::isSignificant).toList();
        // MySQL itself allows no routine and no subquery in a column's definition.
        boolean inQuery = !definesSchema;
        for (int i = 0; i < tokens.size(); i++) {
            SqlToken token = tokens.get(i);
            String word = upper(tokens, i);
            inQuery |= word.equals("SELECT") || word.equals("VALUES");
            boolean refused = switch (word) {
                case "INTO" -> !(tokens.get(0).is("INSERT") || tokens.get(0).is("REPLACE")) || i > 3;
                case "TABLE" -> !definesSchema || i > 2;
                case "OUTFILE", "DUMPFILE", "PROCEDURE", "DEFINER" -> true;
                case "PARTITION", "TABLESPACE" -> !inQuery;
                case "DIRECTORY" -> upper(tokens, i - 1).matches("DATA|INDEX");
                case "ENGINE" -> definesSchema && namesAnotherEngine(tokens, i);
                case "." ->
                    !upper(tokens, i + 1).matches("\\d+(E\\d*)?")
                            && !(upper(tokens, i - 1).matches("\\d+")
                                    && !upper(tokens, i + 1).matches("\\w.*"));
                default -> false;
            };
            if (refused) {
                throw CheckedSql.notUnderstood("it holds " + token.text());
            } else if (inQuery
                    && token.type() == SqlToken.Type.WORD
                    && upper(tokens, i + 1).equals("(")
                    && !BEFORE_BRACKET.contains(word)
                    && !mayTakeColumnList.test(token.text())) {
                throw Failure.forbidden(
                        "only root has the privilege to call a stored routine, or a function that is not a plain one of MySQL's"
                                + (token.text().startsWith(Masking.MARK) ? "" : ": " + Failure.excerpt(token.text())));
            }
        }
    }

    /** The parser keeps a column's own REFERENCES as mere words, and MySQL looks for that table beside the new one. */
    static List<String> referencedTables(List<SqlToken> printed) {
        TokenCursor in = new TokenCursor(printed);
        List<String> names = new ArrayList<>();
        while (!in.atEnd()) {
            if (in.next().is("REFERENCES")) {
                names.add(in.next().text());
            }
        }
        return names;
    }

    /** A clause that the parser read and did not print would change what the statement does. */
    static void checkNothingDropped(String given, String printed) {
        Map<String, Long> kept = counts(printed);
        counts(given).forEach((word, count) -> {
            if (kept.getOrDefault(word, 0L) < count) {
                throw CheckedSql.notUnderstood("the parser does not keep "
                        + (word.contains(Masking.MARK.toUpperCase(Locale.ROOT)) ? "all of it" : Failure.excerpt(word)));
            }
        });
    }

    /** MERGE and FEDERATED tables are windows onto other tables. A column may be called engine too. */
    private static boolean namesAnotherEngine(List<SqlToken> tokens, int engine) {
        return upper(tokens, engine + 1).equals("=")
                ? !upper(tokens, engine + 2).equals("INNODB")
                : upper(tokens, engine + 1)
                        .matches("(?i)MERGE|MRG_MYISAM|FEDERATED|MYISAM|MEMORY|CSV|ARCHIVE|'?" + Masking.MARK + ".*");
    }

    private static Map<String, Long> counts(String sql) {
        return SqlLexer.tokens(sql, SqlLexer.Flavor.FILE).stream()
                .filter(token -> token.isSignificant() && token.type() != SqlToken.Type.PUNCTUATION)
                .map(token -> token.text().toUpperCase(Locale.ROOT))
                .filter(word -> !word.matches("AS|VALUE|COLUMN|TO"))
                .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
    }

    private static String upper(List<SqlToken> tokens, int i) {
        return i < 0 || i >= tokens.size() ? "" : tokens.get(i).text().toUpperCase(Locale.ROOT);
    }

    private static Set<String> words() {
        try (InputStream file = requireNonNull(Vocabulary.class.getResourceAsStream("before-bracket.txt"))) {
            return Set.copyOf(List.of(new String(file.readAllBytes(), UTF_8)
                    .replaceAll("#.*", "")
                    .strip()
                    .split("\\s+")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
