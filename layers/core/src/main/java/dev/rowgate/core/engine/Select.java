package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.Column;
import dev.rowgate.core.catalog.ColumnType;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.codec.Decoder;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.sql.Sql;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The statement for a read, and the columns that it returns. */
record Select(Sql sql, List<Column> columns) {
    private static final Set<ColumnType.Kind> UNSORTABLE = EnumSet.of(ColumnType.Kind.GEOMETRY, ColumnType.Kind.VECTOR);

    static Select of(Target target, Operation.Read read) {
        List<Column> columns = columns(target.table(), read.columns());
        Sql sql = Sql.of("SELECT ")
                .join(", ", columns, Decoder::selecting)
                .add(" FROM ")
                .add(target.name());
        sql.add(target.where(read.where()));
        Map<Column, Boolean> order = order(target.table(), read);
        if (!order.isEmpty()) {
            sql.add(" ORDER BY ")
                    .join(", ", order.entrySet(), by -> by.getKey().toSql().add(by.getValue() ? " DESC" : ""));
        }
        if (!read.page().equals(Operation.Page.ALL)) {
            sql.add(Sql.of(
                    " LIMIT ?, ?", read.page().offset(), read.page().limit().orElse(Long.MAX_VALUE)));
        }
        return new Select(sql.add(read.lock() ? " FOR UPDATE" : ""), columns);
    }

    private static List<Column> columns(Table table, List<String> names) {
        Stream<Column> asked = names.isEmpty()
                ? table.columns().stream().filter(column -> !column.is(Column.Trait.INVISIBLE))
                : names.stream().map(table::column);
        return Stream.concat(asked, table.rowId().stream()).distinct().toList();
    }

    /** Ties are broken by the key, or failing that by every column, so that pages neither lose nor repeat a row. */
    private static Map<Column, Boolean> order(Table table, Operation.Read read) {
        Map<Column, Boolean> descending = new LinkedHashMap<>();
        for (Operation.Order by : read.order()) {
            Column column = table.column(by.column());
            if (UNSORTABLE.contains(column.type().kind())) {
                throw Failure.invalid("cannot sort by a " + column.type().name() + " column: " + column.name());
            }
            descending.putIfAbsent(column, by.descending());
        }
        boolean paged = !read.page().equals(Operation.Page.ALL);
        if (paged || !descending.isEmpty()) {
            (table.key().isEmpty() && paged ? table.columns() : table.key())
                    .stream()
                            .filter(column -> !UNSORTABLE.contains(column.type().kind()))
                            .forEach(column -> descending.putIfAbsent(column, false));
        }
        return descending;
    }
}
