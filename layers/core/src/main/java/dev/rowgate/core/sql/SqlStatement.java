package dev.rowgate.core.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** One statement of a script, and the line on which it starts. */
public record SqlStatement(List<SqlToken> tokens, int line) {
    /** What a statement can do to the transaction around it. */
    public enum Effect {
        /** Returns rows. */
        QUERY,
        /** Stays inside the transaction. */
        CHANGE,
        /** Changes the schema, and so commits. */
        DEFINITION,
        /** Starts or ends transactions, or takes locks in their place. */
        TRANSACTION_CONTROL,
        /** May do anything, as a procedure may. */
        UNKNOWN
    }

    private static final Set<String> VERBS_AFTER_WITH = Set.of("SELECT", "UPDATE", "DELETE", "TABLE", "VALUES");

    public String text() {
        return tokens.stream().map(SqlToken::text).collect(Collectors.joining()).stripTrailing();
    }

    public Effect effect() {
        List<String> words = outerWords();
        String first = words.isEmpty() ? "" : words.get(0);
        String verb = first.equals("WITH")
                ? words.stream().filter(VERBS_AFTER_WITH::contains).findFirst().orElse("SELECT")
                : first;
        return switch (tokens.get(0).is("(") ? "SELECT" : verb) {
            case "SELECT", "TABLE", "VALUES" -> words.contains("INTO") ? Effect.CHANGE : Effect.QUERY;
            case "SHOW", "DESCRIBE", "DESC", "EXPLAIN" -> Effect.QUERY;
            case "INSERT", "REPLACE", "UPDATE", "DELETE", "DO", "USE", "SAVEPOINT", "RELEASE" -> Effect.CHANGE;
            case "CREATE", "ALTER", "DROP", "RENAME", "TRUNCATE" -> Effect.DEFINITION;
            case "BEGIN", "COMMIT", "XA", "LOCK", "UNLOCK" -> Effect.TRANSACTION_CONTROL;
            case "ROLLBACK" -> words.contains("TO") ? Effect.CHANGE : Effect.TRANSACTION_CONTROL;
            case "START" -> words.contains("TRANSACTION") ? Effect.TRANSACTION_CONTROL : Effect.UNKNOWN;
            case "SET" -> words.contains("AUTOCOMMIT") ? Effect.TRANSACTION_CONTROL : Effect.UNKNOWN;
            default -> Effect.UNKNOWN;
        };
    }

    /** The words outside all brackets, in upper case. */
    private List<String> outerWords() {
        List<String> words = new ArrayList<>();
        int depth = 0;
        for (SqlToken token : tokens) {
            depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
            if (depth == 0 && token.type() == SqlToken.Type.WORD) {
                words.add(token.text().toUpperCase(Locale.ROOT));
            }
        }
        return words;
    }
}
