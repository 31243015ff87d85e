package dev.rowgate.core.guard;

import static java.util.Objects.requireNonNullElse;

import dev.rowgate.core.access.Action;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import net.sf.jsqlparser.schema.Table;
import net.sf.jsqlparser.statement.Statement;
import net.sf.jsqlparser.statement.alter.Alter;
import net.sf.jsqlparser.statement.alter.RenameTableStatement;
import net.sf.jsqlparser.statement.create.index.CreateIndex;
import net.sf.jsqlparser.statement.create.table.CreateTable;
import net.sf.jsqlparser.statement.create.view.CreateView;
import net.sf.jsqlparser.statement.delete.Delete;
import net.sf.jsqlparser.statement.drop.Drop;
import net.sf.jsqlparser.statement.insert.Insert;
import net.sf.jsqlparser.statement.select.Join;
import net.sf.jsqlparser.statement.select.Select;
import net.sf.jsqlparser.statement.truncate.Truncate;
import net.sf.jsqlparser.statement.update.Update;
import net.sf.jsqlparser.statement.upsert.Upsert;

/** One of the statements that can be checked: which of its tables it changes, and how. Every other table is read. */
record StatementKind(List<Table> targets, List<Action> actions, boolean definesSchema) {
    static StatementKind of(Statement statement) {
        if (statement instanceof Select) {
            return changing(List.of());
        } else if (statement instanceof Insert insert) {
            boolean alsoUpdates = insert.getDuplicateUpdateSets() != null
                    && !insert.getDuplicateUpdateSets().isEmpty();
            return alsoUpdates
                    ? changing(List.of(insert.getTable()), Action.WRITE, Action.UPDATE)
                    : changing(List.of(insert.getTable()), Action.WRITE);
        } else if (statement instanceof Upsert replace) {
            return changing(List.of(replace.getTable()), Action.WRITE, Action.DELETE);
        } else if (statement instanceof Update update) {
            return update(update);
        } else if (statement instanceof Delete delete) {
            if (Stream.of(delete.getTables(), delete.getUsingFromItemList(), delete.getJoins())
                    .anyMatch(list -> list != null && !list.isEmpty())) {
                throw CheckedSql.notUnderstood("a DELETE from several tables; use a subquery");
            }
            return changing(List.of(delete.getTable()), Action.DELETE);
        } else if (statement instanceof CreateTable create) {
            return defining(List.of(create.getTable()));
        } else if (statement instanceof CreateView create) {
            return defining(List.of(create.getView()));
        } else if (statement instanceof Alter
                || statement instanceof CreateIndex
                || statement instanceof Truncate
                || statement instanceof RenameTableStatement
                || (statement instanceof Drop drop && drop.getType().matches("(?i)TABLE|VIEW"))) {
            return defining(ParseTree.only(Table.class, ParseTree.nodes(statement)));
        }
        throw CheckedSql.notUnderstood("it is not a query, a change of rows, or DDL for a table or view");
    }

    @SuppressWarnings("ReferenceEquality") // One table can be both the target and, in a subquery, a source.
    List<Optional<Action>> actionsOn(Table table) {
        if (targets.stream().noneMatch(target -> target == table)) {
            return List.of(Optional.of(Action.READ));
        }
        return definesSchema
                ? List.of(Optional.empty())
                : actions.stream().map(Optional::of).toList();
    }

    /** Any of the joined tables can be changed, and any can be copied into another. */
    private static StatementKind update(Update update) {
        List<Table> targets = new ArrayList<>(List.of(update.getTable()));
        for (Join join : requireNonNullElse(update.getStartJoins(), List.<Join>of())) {
            targets.addAll(ParseTree.only(Table.class, ParseTree.nodes(join.getFromItem())));
        }
        return targets.size() == 1 ? changing(targets, Action.UPDATE) : changing(targets, Action.UPDATE, Action.READ);
    }

    private static StatementKind changing(List<Table> targets, Action... actions) {
        return new StatementKind(targets, List.of(actions), false);
    }

    private static StatementKind defining(List<Table> targets) {
        return new StatementKind(targets, List.of(), true);
    }
}
