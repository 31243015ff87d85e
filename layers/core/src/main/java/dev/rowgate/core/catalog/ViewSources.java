package dev.rowgate.core.catalog;

import static java.util.Objects.requireNonNullElse;

import dev.rowgate.core.db.Session;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlToken;
import dev.rowgate.core.sql.TokenCursor;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The tables and views that a view reads, at any depth.
 *
 * @param complete false if the account may not see some definition, so that there may be more
 */
public record ViewSources(Set<TableName> tables, boolean complete) {
    static final ViewSources NONE = new ViewSources(Set.of(), true);

    static ViewSources of(Session session, TableName view) {
        Set<TableName> found = new HashSet<>();
        Deque<TableName> waiting = new ArrayDeque<>(List.of(view));
        boolean complete = true;
        while (!waiting.isEmpty()) {
            TableName next = waiting.pop();
            Optional<String> definition = session.first(
                    Sql.of(
                            "SELECT view_definition FROM information_schema.views WHERE table_schema = ? AND table_name = ?",
                            next.schema(),
                            next.name()),
                    row -> requireNonNullElse(row.getString(1), ""));
            complete &= !definition.equals(Optional.of(""));
            definition.stream()
                    .flatMap(text -> Stream.concat(listed(session, next).stream(), tablesIn(text).stream()))
                    .filter(found::add)
                    .filter(table -> !SystemSchemas.contains(table.schema()))
                    .forEach(waiting::push);
        }
        return new ViewSources(found, complete);
    }

    private static List<TableName> listed(Session session, TableName view) {
        return session.query(
                Sql.of(
                        "SELECT table_schema, table_name FROM information_schema.view_table_usage WHERE view_schema = ? AND view_name = ?",
                        view.schema(),
                        view.name()),
                row -> new TableName(row.getString(1), row.getString(2)));
    }

    /**
     * MySQL's own list leaves out the tables that the account cannot read, which a definer's view reads all the same. The
     * stored definition has them, each as {@code `schema`.`table`} after FROM or JOIN.
     */
    private static List<TableName> tablesIn(String definition) {
        TokenCursor cursor = new TokenCursor(SqlLexer.tokens(definition, SqlLexer.Flavor.FILE));
        List<TableName> tables = new ArrayList<>();
        while (!cursor.atEnd()) {
            SqlToken token = cursor.next();
            if (token.is("from") || token.is("join") || token.is("straight_join")) {
                while (cursor.peek().is("(")) {
                    cursor.next();
                }
                List<String> name = cursor.peek().type() == SqlToken.Type.QUOTED_NAME ? cursor.name() : List.of();
                if (name.size() == 2) {
                    tables.add(new TableName(name.get(0), name.get(1)));
                }
            }
        }
        return tables;
    }
}
