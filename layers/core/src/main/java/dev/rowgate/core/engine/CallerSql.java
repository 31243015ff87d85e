package dev.rowgate.core.engine;

import dev.rowgate.core.codec.Encoder;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlStatement;
import dev.rowgate.core.sql.SqlToken;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** A statement that the caller wrote, with each symbol turned into a bound value. */
public record CallerSql(SqlStatement.Effect effect, String text, List<Value> values) {
    /** Without symbols, braces in a string are only text. */
    public static CallerSql of(SqlStatement statement, Optional<Symbols> symbols) {
        SqlStatement.Effect effect = check(statement);
        StringBuilder text = new StringBuilder();
        List<Value> values = new ArrayList<>();
        boolean afterEquals = false;
        for (SqlToken token : statement.tokens()) {
            Optional<Value> value = symbols.flatMap(known -> valueOf(token, known));
            value.ifPresent(values::add);
            // Ego's databases take == for =, and MySQL has no other use for it.
            boolean secondEquals = afterEquals && token.is("=");
            text.append(value.isPresent() ? " ? " : secondEquals ? "" : spelling(token));
            afterEquals = token.is("=");
        }
        return new CallerSql(effect, text.toString().strip(), values);
    }

    /** Refuses what can be seen to be wrong before anything has run. */
    public static SqlStatement.Effect check(SqlStatement statement) {
        SqlStatement.Effect effect = statement.effect();
        if (effect == SqlStatement.Effect.TRANSACTION_CONTROL) {
            throw Failure.invalid(
                    "a request is one transaction already, so it cannot contain " + Failure.excerpt(statement.text()));
        } else if (statement.tokens().stream().anyMatch(token -> token.is("?"))) {
            throw Failure.invalid("SQL cannot contain ?; pass a value as a symbol in a transaction");
        }
        return effect;
    }

    Sql toSql() {
        Sql sql = new Sql();
        Iterator<Value> next = values.iterator();
        for (SqlToken token : SqlLexer.tokens(text, SqlLexer.Flavor.FILE)) {
            sql.add(token.is("?") ? Encoder.alone(next.next()) : Sql.of(token.text()));
        }
        return sql;
    }

    private static Optional<Value> valueOf(SqlToken token, Symbols symbols) {
        if (token.type() == SqlToken.Type.SYMBOL) {
            return Optional.of(symbols.get(token.unquoted()));
        } else if (token.type() == SqlToken.Type.COMMENT || !Symbols.occurIn(token.text())) {
            return Optional.empty();
        } else if (token.type() == SqlToken.Type.QUOTED_NAME) {
            throw Failure.invalid("a symbol in SQL is a value, so it cannot be in the quoted name "
                    + Failure.excerpt(token.text()) + "; use single quotes or none");
        }
        return Optional.of(symbols.interpolate(token.unquoted()));
    }

    private static String spelling(SqlToken token) {
        return switch (token.type()) {
            case COMMENT -> token.text().startsWith("/*+") ? token.text() : " ";
            case QUOTED_NAME -> Sql.quote(token.unquoted());
            case SYMBOL -> throw Failure.invalid("unknown symbol: " + Failure.excerpt(token.unquoted()));
            default -> token.text();
        };
    }
}
