package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.codec.Encoder;
import dev.rowgate.core.codec.Value;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.filter.Operand;
import dev.rowgate.core.filter.Predicate;
import dev.rowgate.core.sql.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** A caller's row, with its names resolved to columns. */
record Row(Table table, Map<Column, Value> values) {
    /** Keeps the columns that {@code only} names, or all if it names none, and those in {@code always}. */
    static Row of(Table table, Map<String, Value> sent, List<String> only, List<Column> always) {
        List<Column> wanted = only.stream().map(table::column).toList();
        Map<Column, Value> values = new LinkedHashMap<>();
        sent.forEach((name, value) -> {
            Optional<Column> column = wanted.isEmpty()
                    ? Optional.of(table.column(name))
                    : table.find(name).filter(found -> wanted.contains(found) || always.contains(found));
            if (column.isPresent() && values.put(column.get(), value) != null) {
                throw Failure.invalid("column " + column.get().name() + " is given twice");
            }
        });
        return new Row(table, values);
    }

    /** The condition that finds this row by the key, if the row has a value for all of it. */
    Optional<Predicate> matching(List<Column> key) {
        List<Predicate> terms = new ArrayList<>();
        for (Column column : key) {
            Value value = values.getOrDefault(column, Value.NULL);
            if (value.isNull()
                    || (table.rowId().equals(Optional.of(column))
                            && value.text().isEmpty())) {
                return Optional.empty();
            }
            terms.add(new Predicate.Compare(
                    Predicate.Comparison.EQ, new Operand.Field(column.name()), new Operand.Literal(value)));
        }
        return terms.isEmpty() ? Optional.empty() : Optional.of(Predicate.all(terms));
    }

    Row with(Column column, Value value) {
        Map<Column, Value> changed = new LinkedHashMap<>(values);
        changed.put(column, value);
        return new Row(table, changed);
    }

    Row without(Collection<Column> columns) {
        Map<Column, Value> rest = new LinkedHashMap<>(values);
        columns.forEach(rest::remove);
        return new Row(table, rest);
    }

    /** A row that was read, and is now written back, carries its generated columns along. */
    Row withoutGenerated() {
        return without(values.keySet().stream()
                .filter(column -> column.is(Column.Trait.GENERATED))
                .toList());
    }

    Row withNewRowId() {
        return table.rowId()
                .map(column -> with(column, Value.of(RowIds.next())))
                .orElse(this);
    }

    /** The column's value for a statement, or its default if the row has none. */
    Sql stored(Column column) {
        Value value = values.get(column);
        if (value != null && column.is(Column.Trait.GENERATED)) {
            throw Failure.invalid("column " + column.name() + " is generated, so it cannot be written");
        }
        return value == null ? Sql.of("DEFAULT") : Encoder.forStorage(column, value);
    }

    /** Runs the work for each row, and says which row a failure belongs to. */
    static <T, R> List<R> each(List<T> rows, Function<T, R> work) {
        List<R> results = new ArrayList<>(rows.size());
        for (T row : rows) {
            try {
                results.add(work.apply(row));
            } catch (Failure failure) {
                throw rows.size() == 1 ? failure : failure.in("row " + (results.size() + 1));
            }
        }
        return results;
    }
}
