package dev.rowgate.core.policy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.codec.Encoder;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlToken;
import dev.rowgate.core.sql.TokenCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A predicate's expression: MySQL's own syntax over one table's columns, with holes for what is known of the caller. */
final class Expression {
    private enum Context {
        USER_NAME,
        IS_MEMBER,
        SESSION_CONTEXT
    }

    private sealed interface Part {}

    private record Verbatim(SqlToken token) implements Part {}

    /** A column, a function or a keyword. */
    private record Name(List<String> parts, String sql) implements Part {}

    private record Hole(Context context, String argument) implements Part {}

    private static final Set<String> SUBQUERY = Set.of("SELECT", "TABLE", "VALUES");
    /** These describe Rowgate's connection, which is the same for every caller. */
    private static final Set<String> CONNECTION_STATE = Set.of(
            "USER",
            "CURRENT_USER",
            "SESSION_USER",
            "SYSTEM_USER",
            "CURRENT_ROLE",
            "DATABASE",
            "SCHEMA",
            "CONNECTION_ID",
            "LAST_INSERT_ID");

    private final List<Part> parts = new ArrayList<>();

    Expression(String text) {
        List<SqlToken> tokens = SqlLexer.tokens(text, SqlLexer.Flavor.POLICY);
        if (tokens.stream().anyMatch(token -> token.type() == SqlToken.Type.VERSION_MARK)) {
            throw Failure.invalid("an expression cannot hold a version comment");
        }
        TokenCursor cursor = new TokenCursor(tokens);
        int depth = 0;
        while (!cursor.atEnd()) {
            depth += cursor.peek().is("(") ? 1 : cursor.peek().is(")") ? -1 : 0;
            if (depth < 0) {
                // It would close the bracket that keeps the caller's filter from changing its meaning.
                throw cursor.expected("the end");
            }
            read(cursor);
            if (cursor.isSpaced()) {
                parts.add(new Verbatim(new SqlToken(SqlToken.Type.SPACE, " ")));
            }
        }
        if (depth > 0 || parts.isEmpty()) {
            throw cursor.expected(depth > 0 ? ")" : "an expression");
        }
    }

    /** The columns of the table that it may refer to. */
    List<String> columns(Table table) {
        return IntStream.range(0, parts.size())
                .mapToObj(i -> column(i, table))
                .flatMap(Optional::stream)
                .map(Column::name)
                .distinct()
                .toList();
    }

    /** Every name that it calls, as the stored function that it would be. Most are MySQL's own. */
    List<TableName> calls(String schema) {
        return IntStream.range(0, parts.size())
                .mapToObj(i -> call(i, schema))
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }

    /** What is known of the caller is bound. Nothing is kept on the connection, so nothing can be left behind on it. */
    Sql toSql(Table table, Caller caller, List<TableName> storedFunctions) {
        Sql sql = Sql.of("(");
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            if (part instanceof Hole hole) {
                sql.add(fill(hole, caller, comparedColumn(i, table)));
            } else if (part instanceof Name name) {
                Optional<TableName> stored = storedFunctions.isEmpty()
                        ? Optional.empty()
                        : call(i, table.name().schema()).filter(storedFunctions::contains);
                sql.add(stored.map(TableName::toSql).orElseGet(() -> Sql.of(name.sql())));
            } else if (part instanceof Verbatim verbatim) {
                SqlToken token = verbatim.token();
                sql.add(token.type() == SqlToken.Type.STRING ? Sql.value(token.unquoted()) : Sql.of(token.text()));
            }
        }
        return sql.add(")");
    }

    private void read(TokenCursor cursor) {
        SqlToken token = cursor.peek();
        String word = token.type() == SqlToken.Type.WORD ? token.text().toUpperCase(Locale.ROOT) : "";
        Optional<Context> context = Stream.of(Context.values())
                .filter(each -> cursor.skip(each.name(), "("))
                .findFirst();
        if (context.isPresent()) {
            parts.add(hole(context.get(), cursor));
        } else if (SUBQUERY.contains(word)) {
            throw Failure.invalid("an expression cannot hold a subquery; put it in a stored function");
        } else if (CONNECTION_STATE.contains(word) && (word.equals("CURRENT_USER") || cursor.skip(word, "("))) {
            throw Failure.invalid(
                    word + " describes Rowgate's connection and not the caller; use USER_NAME() or SESSION_CONTEXT()");
        } else if (Stream.of(";", "?", "@", "{", "\\").anyMatch(token::is)) {
            throw Failure.invalid("an expression cannot hold " + token.text());
        } else if (token.isName() && !word.matches("\\d+(E\\d*)?")) {
            List<String> name = cursor.name();
            boolean bare = name.size() == 1 && !word.isEmpty();
            parts.add(new Name(
                    name, bare ? token.text() : name.stream().map(Sql::quote).collect(Collectors.joining("."))));
        } else {
            parts.add(new Verbatim(cursor.next()));
        }
    }

    private static Hole hole(Context context, TokenCursor cursor) {
        String argument = "";
        if (context != Context.USER_NAME) {
            cursor.skip("N");
            if (cursor.peek().type() != SqlToken.Type.STRING) {
                throw cursor.expected("a name in single quotes for " + context);
            }
            argument = cursor.next().unquoted();
        }
        cursor.expect(")");
        return new Hole(context, argument);
    }

    private static Sql fill(Hole hole, Caller caller, Optional<Column> comparedWith) {
        if (hole.context() == Context.IS_MEMBER) {
            return Sql.value(caller.holds(hole.argument()) ? 1 : 0);
        }
        JsonNode value = hole.context() == Context.USER_NAME
                ? TextNode.valueOf(caller.name())
                : caller.claims().path(hole.argument());
        if (value.isMissingNode() || value.isNull() || caller.name().isEmpty()) {
            return Sql.value(null);
        } else if (comparedWith.isEmpty()) {
            // As text, even a number: MySQL would compare a text column with 0 as a number, and match almost any row.
            return value.isBoolean()
                    ? Sql.value(value.booleanValue() ? 1 : 0)
                    : Sql.value(Value.of(value).text());
        }
        try {
            return Encoder.forComparison(comparedWith.get(), Value.of(value));
        } catch (Failure doesNotFit) {
            // MySQL would read '7abc' as 7.
            return Sql.value(null);
        }
    }

    /** The column on the other side of a comparison sign, if there is one right there. */
    private Optional<Column> comparedColumn(int hole, Table table) {
        for (int step : List.of(-1, 1)) {
            boolean compares = false;
            int i = hole + step;
            while (i >= 0
                    && i < parts.size()
                    && parts.get(i) instanceof Verbatim between
                    && " <>=!".contains(between.token().text())) {
                compares |= between.token().isSignificant();
                i += step;
            }
            if (compares && i >= 0 && i < parts.size() && column(i, table).isPresent()) {
                return column(i, table);
            }
        }
        return Optional.empty();
    }

    private Optional<Column> column(int i, Table table) {
        return parts.get(i) instanceof Name name && !isCalled(i)
                ? table.find(name.parts().get(name.parts().size() - 1))
                : Optional.empty();
    }

    private Optional<TableName> call(int i, String schema) {
        return parts.get(i) instanceof Name name && isCalled(i)
                ? Optional.of(TableName.of(name.parts(), schema))
                : Optional.empty();
    }

    private boolean isCalled(int i) {
        int next = i + 1;
        while (next < parts.size()
                && parts.get(next) instanceof Verbatim between
                && !between.token().isSignificant()) {
            next++;
        }
        return next < parts.size()
                && parts.get(next) instanceof Verbatim after
                && after.token().is("(");
    }
}
