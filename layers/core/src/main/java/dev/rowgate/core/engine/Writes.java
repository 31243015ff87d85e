package dev.rowgate.core.engine;

import dev.rowgate.core.access.Action;
import dev.rowgate.core.access.Rights;
import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.filter.Predicate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Works out which rows a write means, and leaves the statements to {@link TableWriter}. */
final class Writes {
    private final Table table;
    private final TableWriter writer;

    private final Rights rights;

    private Writes(Session session, Target target, Rights rights) {
        this.rights = rights;
        this.table = target.table();
        this.writer = new TableWriter(session, target);
    }

    static Affected run(Session session, Target target, Rights rights, Operation.Write write) {
        if (target.table().storage() == Table.Storage.NON_TRANSACTIONAL) {
            session.neverRepeat();
        }
        return new Writes(session, target, rights).run(write);
    }

    private Affected run(Operation.Write write) {
        if (write instanceof Operation.Insert insert) {
            return writer.insert(
                    each(insert.rows(), sent -> row(sent, insert.only()).withNewRowId()));
        } else if (write instanceof Operation.Upsert upsert) {
            List<Column> key = upsertKey(upsert.key());
            List<Long> counts = each(upsert.rows(), sent -> upsert(row(sent, List.of()), key));
            return Affected.rows(counts.stream().mapToLong(Long::longValue).sum());
        } else if (write instanceof Operation.Update update) {
            return writer.update(List.of(change(update)));
        } else if (write instanceof Operation.UpdateEach update) {
            update.only().forEach(table::column);
            return writer.update(each(update.rows(), sent -> change(update, sent)));
        }
        return writer.delete(((Operation.Delete) write).where());
    }

    private List<Column> upsertKey(List<String> names) {
        List<Column> key = names.isEmpty()
                ? table.identity()
                : names.stream().map(table::column).toList();
        if (key.isEmpty()) {
            throw Failure.invalid(
                    "table " + table.name().name() + " has no key, so upsert must name the columns to match");
        }
        return key;
    }

    /**
     * An UPDATE that matches nothing locks the gap where the row would be. Two racing upserts therefore deadlock on
     * their inserts, and the one that is retried finds the other's row. ON DUPLICATE KEY would not do: it needs an
     * index, and acts on whichever unique key collides.
     */
    private long upsert(Row row, List<Column> key) {
        Optional<Predicate> match = row.matching(key);
        if (match.isEmpty()) {
            return writer.insert(List.of(row.withNewRowId())).count();
        }
        Row writable = row.withoutGenerated();
        Row changes = writable.without(key).without(table.rowId().stream().toList());
        boolean mayUpdate = rights.may(Action.UPDATE, table.name().name());
        long matched = changes.values().isEmpty() || !mayUpdate
                ? writer.lock(match.get())
                : writer.update(List.of(new TableWriter.Change(changes, match.get())))
                        .count();
        if (matched > 0) {
            rights.require(Action.UPDATE, table.name().name());
            return matched;
        }
        // Keeping an id that is the key makes the request safe to repeat.
        boolean keepsId = table.rowId().filter(key::contains).isPresent();
        return writer.insert(List.of(keepsId ? writable : writable.withNewRowId()))
                .count();
    }

    private TableWriter.Change change(Operation.Update update) {
        Row whole = Row.of(table, update.values(), update.only(), table.identity());
        boolean hasRowId = table.rowId().filter(whole.values()::containsKey).isPresent();
        boolean hasKey = table.identity().stream().anyMatch(whole.values()::containsKey);
        if (hasRowId || (hasKey && update.where().equals(Predicate.ALWAYS))) {
            return identified(whole, update.where());
        }
        Row row = row(update.values(), update.only());
        return changing(whole.matching(table.identity()).isPresent() ? row.withoutGenerated() : row, update.where());
    }

    private TableWriter.Change change(Operation.UpdateEach update, Map<String, Value> sent) {
        Row row = Row.of(table, sent, update.only(), table.identity());
        boolean hasKey = table.identity().stream().anyMatch(row.values()::containsKey);
        boolean filtered = !update.where().equals(Predicate.ALWAYS);
        return update.rows().size() == 1 && filtered && !hasKey
                ? changing(row, update.where())
                : identified(row, update.where());
    }

    /** A row with a missing or null key is refused. Passing over that key would update the whole table. */
    private TableWriter.Change identified(Row row, Predicate where) {
        List<Column> key = table.identity();
        Predicate match = row.matching(key)
                .orElseThrow(() -> Failure.invalid(
                        key.isEmpty()
                                ? "table " + table.name().name()
                                        + " has no key, so its rows can be updated only by a filter"
                                : "the row needs a value for "
                                        + key.stream().map(Column::name).collect(Collectors.joining(" and "))));
        return changing(row.without(key).withoutGenerated(), Predicate.all(List.of(match, where)));
    }

    private static TableWriter.Change changing(Row row, Predicate where) {
        if (row.values().isEmpty()) {
            throw Failure.invalid("the update has no column to change");
        }
        return new TableWriter.Change(row, where);
    }

    private Row row(Map<String, Value> sent, List<String> only) {
        return Row.of(table, sent, only, List.of());
    }

    private static <R> List<R> each(List<Map<String, Value>> rows, Function<Map<String, Value>, R> work) {
        Limits.checkRows(rows.size());
        return Row.each(rows, work);
    }
}
