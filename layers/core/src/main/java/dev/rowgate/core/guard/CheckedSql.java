package dev.rowgate.core.guard;

import dev.rowgate.core.access.Action;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlLexer;
import dev.rowgate.core.sql.SqlToken;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.sf.jsqlparser.JSQLParserException;
import net.sf.jsqlparser.parser.CCJSqlParserUtil;
import net.sf.jsqlparser.schema.Column;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.Statement;
import net.sf.jsqlparser.statement.select.WithItem;

/**
 * A statement of a caller who is not root, printed back from its parse tree, with the tables that it uses.
 *
 * <p>The parser is not MySQL's, so nothing rests on the two agreeing. Each table that the parser found is printed with
 * its schema, and the statement runs with no database selected. A table or stored function that the parser missed then
 * either has no schema, and MySQL refuses it, or has one, and {@link Masking} refuses it.
 */
public record CheckedSql(Sql sql, List<Use> uses, boolean definesSchema) {
    /** The object of DDL has no action of its own. */
    public record Use(String table, Optional<Action> action) {}

    private static final long PARSE_MILLIS = 5_000;

    /** Each {@code ?} in the text takes one of the values. */
    public static CheckedSql of(String text, List<Value> values, String schema) {
        Masking masking = new Masking(text, values, schema);
        try {
            Statement statement = parse(masking.masked());
            StatementKind kind = StatementKind.of(statement);
            Vocabulary.checkNothingDropped(masking.masked(), statement.toString());
            List<Object> nodes = ParseTree.nodes(statement);
            List<Use> uses = qualify(nodes, kind, masking);
            ParseTree.only(Column.class, nodes).forEach(column -> masking.acceptColumn(column.getColumnName()));
            List<SqlToken> printed = SqlLexer.tokens(statement.toString(), SqlLexer.Flavor.FILE);
            Vocabulary.check(printed, kind.definesSchema(), masking::isStandIn);
            Vocabulary.referencedTables(printed).stream()
                    .filter(word -> !masking.isStandIn(word))
                    .forEach(name -> uses.add(new Use(masking.tableName(name), Optional.empty())));
            return new CheckedSql(masking.unmask(printed), uses, kind.definesSchema());
        } catch (StackOverflowError e) {
            throw notUnderstood("it is too deeply nested");
        }
    }

    static Failure notUnderstood(String cause) {
        return Failure.invalid("Rowgate cannot check this SQL, so only root may run it: " + cause);
    }

    private static Statement parse(String masked) {
        try {
            return CCJSqlParserUtil.parse(masked, parser -> parser.withTimeOut(PARSE_MILLIS));
        } catch (JSQLParserException | RuntimeException e) {
            Matcher near =
                    Pattern.compile("(?:token|Encountered)[^\"]*\"([^\"]+)\"").matcher(String.valueOf(e.getMessage()));
            throw notUnderstood(
                    near.find() && !near.group(1).contains(Masking.MARK)
                            ? "a syntax error near " + Failure.excerpt(near.group(1))
                            : "a syntax error, or more than the parser can take");
        }
    }

    private static List<Use> qualify(List<Object> nodes, StatementKind kind, Masking masking) {
        Set<String> commonTables = new HashSet<>();
        for (WithItem<?> with : ParseTree.only(WithItem.class, nodes)) {
            String name = masking.tableName(with.getAlias().getName());
            commonTables.add(name);
            with.getAlias().setName(masking.standInFor(new Sql().name(name)));
        }
        List<Use> uses = new ArrayList<>();
        for (Table table : ParseTree.only(Table.class, nodes)) {
            String written = table.getFullyQualifiedName();
            String name = masking.tableName(written);
            List<Optional<Action>> actions = kind.actionsOn(table);
            boolean merelyRead = actions.equals(List.of(Optional.of(Action.READ)));
            if (!merelyRead
                    || !(written.equalsIgnoreCase("DUAL")
                            || (commonTables.contains(name) && !masking.isQualified(written)))) {
                actions.forEach(action -> uses.add(new Use(name, action)));
                table.setName(masking.standInFor(new TableName(masking.schema(), name).toSql()));
            }
        }
        return uses;
    }
}
