package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.filter.Predicate;
import dev.rowgate.core.filter.PredicateSql;
import dev.rowgate.core.sql.Sql;

/** A table that the caller may act on. Every statement takes its WHERE clause from here. */
record Target(Table table) {
    Sql name() {
        return table.name().toSql();
    }

    Sql where(Predicate predicate) {
        return Sql.of(" WHERE ").add(PredicateSql.compile(predicate, table::column));
    }
}
