package dev.rowgate.core.sql;

import dev.rowgate.core.error.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Splits SQL text into statements as the mysql client does, DELIMITER lines included. */
public final class SqlScript {
    private static final Set<String> PROGRAMS = Set.of("PROCEDURE", "FUNCTION", "TRIGGER", "EVENT");
    private static final Set<String> NOT_PROGRAMS = Set.of("TABLE", "VIEW", "INDEX", "DATABASE", "SCHEMA", "USER");
    private static final Set<String> UNCOUNTED_BLOCKS = Set.of("IF", "LOOP", "WHILE", "REPEAT");

    private final SqlLexer lexer;
    private String delimiter = ";";

    public SqlScript(String text, SqlLexer.Flavor flavor) {
        this.lexer = new SqlLexer(text, flavor);
    }

    /** The statements in a request's text. */
    public static List<SqlStatement> split(String text) {
        SqlScript script = new SqlScript(text, SqlLexer.Flavor.REQUEST);
        return Stream.generate(script::next)
                .takeWhile(Optional::isPresent)
                .flatMap(Optional::stream)
                .toList();
    }

    public Optional<SqlStatement> next() {
        List<SqlToken> tokens = new ArrayList<>();
        Blocks blocks = new Blocks();
        int line = 0;
        while (lexer.hasNext()) {
            if ((!blocks.isOpen() || !delimiter.equals(";")) && lexer.skip(delimiter)) {
                if (tokens.isEmpty()) {
                    continue;
                }
                break;
            }
            line = tokens.isEmpty() ? lexer.line() : line;
            SqlToken token = lexer.next(delimiter);
            if (tokens.isEmpty() && token.is("DELIMITER")) {
                changeDelimiter(line);
            } else if (!tokens.isEmpty() || token.isSignificant() || token.type() == SqlToken.Type.VERSION_MARK) {
                tokens.add(token);
                blocks.see(token);
            }
        }
        return tokens.isEmpty() ? Optional.empty() : Optional.of(new SqlStatement(tokens, line));
    }

    private void changeDelimiter(int line) {
        delimiter = lexer.restOfLine().strip().split("\\s")[0];
        if (delimiter.isEmpty()) {
            throw Failure.invalid("DELIMITER on line " + line + " names no delimiter");
        }
    }

    /** Follows BEGIN and END in a stored program, so that one can be sent without DELIMITER. */
    private static final class Blocks {
        private String previous = "";
        private boolean undecided = true;
        private boolean inProgram;
        private int depth;

        boolean isOpen() {
            return depth > 0;
        }

        void see(SqlToken token) {
            if (!token.isSignificant() || (!undecided && !inProgram)) {
                return;
            }
            String word = token.text().toUpperCase(Locale.ROOT);
            if (undecided) {
                inProgram = !previous.isEmpty() && PROGRAMS.contains(word);
                undecided = previous.isEmpty() ? word.equals("CREATE") : !inProgram && !NOT_PROGRAMS.contains(word);
            } else if (previous.equals("END")) {
                depth += UNCOUNTED_BLOCKS.contains(word) ? 1 : word.equals("END") ? -1 : 0;
            } else if (!previous.equals(".") && !previous.equals("@")) {
                depth += word.equals("BEGIN") || word.equals("CASE") ? 1 : word.equals("END") ? -1 : 0;
            }
            previous = previous.equals(".") ? "name" : word;
        }
    }
}
