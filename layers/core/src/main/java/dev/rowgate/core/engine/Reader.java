package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.InformationSchema;
import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.catalog.TableName;
import dev.rowgate.core.codec.Results;
import dev.rowgate.core.codec.RowSink;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.filter.Predicate;
import dev.rowgate.core.filter.PredicateSql;
import dev.rowgate.core.sql.Sql;
import java.util.List;

/** The operations that change nothing. */
public sealed class Reader permits Transaction {
    /** A table in a listing. {@code rows} is 0 unless counting was asked for. */
    public record Listed(String name, int columns, long rows) {}

    final Session session;
    final Tables tables;

    Reader(Session session, Tables tables) {
        this.session = session;
        this.tables = tables;
    }

    /** Returns the number of rows. */
    public long read(Operation.Read read, RowSink sink) {
        Select select = Select.of(tables.target(read.table()), read);
        return session.run(select.sql(), Results.into(sink, select.columns())).count();
    }

    public Table describe(String table) {
        return tables.target(table).table();
    }

    public List<Listed> list(Operation.Page page, boolean countRows) {
        return InformationSchema.tables(session, tables.schema()).stream()
                .skip(page.offset())
                .limit(page.limit().orElse(Long.MAX_VALUE))
                .map(table -> new Listed(table.name(), table.columns(), countRows ? count(table.name()) : 0))
                .toList();
    }

    /** Judges a predicate over values alone. MySQL does it, so that it means just what it would in a filter. */
    public boolean holds(Predicate predicate) {
        Sql condition = PredicateSql.compile(predicate, name -> {
            throw Failure.invalid("unknown symbol: " + Failure.excerpt(name));
        });
        return session.number(Sql.of("SELECT ").add(condition).add(" IS TRUE")) == 1;
    }

    private long count(String table) {
        return session.number(Sql.of("SELECT COUNT(*) FROM ").add(new TableName(tables.schema(), table).toSql()));
    }
}
