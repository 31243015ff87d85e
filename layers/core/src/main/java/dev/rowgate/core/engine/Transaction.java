package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.Table;
import dev.rowgate.core.codec.Results;
import dev.rowgate.core.codec.RowSink;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.sql.Sql;
import dev.rowgate.core.sql.SqlStatement.Effect;

/** The operations that change something. */
public final class Transaction extends Reader {
    private final Progress progress;
    private boolean schemaSelected;

    Transaction(Session session, Tables tables, Progress progress) {
        super(session, tables);
        this.progress = progress;
    }

    public Affected write(Operation.Write write) {
        return Writes.run(session, tables.target(write.table()), write);
    }

    public void create(TableDefinition table) {
        runMayCommit(table.toSql(tables.schema()), Effect.DEFINITION, result -> 0);
    }

    public void drop(String table) {
        Target target = tables.target(table);
        String kind = target.table().storage() == Table.Storage.VIEW ? "VIEW " : "TABLE ";
        runMayCommit(Sql.of("DROP " + kind).add(target.name()), Effect.DEFINITION, result -> 0);
    }

    /** The sink hears of a result only if the statement has one. DDL counts as no rows. */
    public Affected run(CallerSql statement, RowSink sink) {
        Sql sql = statement.toSql();
        if (!schemaSelected) {
            session.discardAfterUse();
            session.run(Sql.of("USE ").name(tables.schema()));
            schemaSelected = true;
        }
        Effect effect = statement.effect();
        if (effect == Effect.QUERY || effect == Effect.CHANGE) {
            return Affected.of(session.run(sql, Results.into(sink)));
        }
        Session.Outcome outcome = runMayCommit(sql, effect, Results.into(sink));
        return effect == Effect.DEFINITION ? Affected.rows(0) : Affected.of(outcome);
    }

    private Session.Outcome runMayCommit(Sql sql, Effect effect, Session.ResultReader reader) {
        return session.runMayCommit(sql, reader, succeeded -> {
            progress.committed(succeeded, effect);
            tables.bypassCache();
        });
    }
}
