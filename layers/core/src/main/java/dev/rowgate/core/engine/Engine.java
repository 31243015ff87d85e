package dev.rowgate.core.engine;

import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.state.State;
import java.util.Optional;

/** The way in to the data. Every dialect's operations are authorised, turned into SQL and run from here. */
public final class Engine {
    private final State state;
    private final Source defaultSource;

    public Engine(Database database, State state, String defaultSchema) {
        this.state = state;
        this.defaultSource = new Source("", database, SystemSchemas.checkServable(defaultSchema));
    }

    /** Opens the named data source, or the default database, for one request. */
    public Scope open(Caller caller, Optional<String> dsn, Deadline deadline) {
        if (dsn.isPresent()) {
            throw Failure.notFound("no such data source name: " + Failure.excerpt(dsn.get()));
        }
        caller.require(Permission.ROOT);
        return new Scope(defaultSource, state, deadline);
    }
}
