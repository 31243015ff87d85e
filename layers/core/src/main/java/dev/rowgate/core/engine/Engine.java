package dev.rowgate.core.engine;

import dev.rowgate.core.access.Access;
import dev.rowgate.core.access.Dsn;
import dev.rowgate.core.access.Rights;
import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.policy.Policies;
import dev.rowgate.core.state.Observer;
import dev.rowgate.core.state.State;
import java.util.Optional;

/** The way in to the data. Every dialect's operations are authorised, given their row policies and run from here. */
public final class Engine implements AutoCloseable {
    private final Database database;
    private final State state;
    private final Access access;
    private final String defaultSchema;
    private final RemoteDatabases remotes;

    public Engine(Database database, State state, Access access, String defaultSchema) {
        this.database = database;
        this.state = state;
        this.access = access;
        this.defaultSchema = SystemSchemas.checkServable(defaultSchema);
        this.remotes = new RemoteDatabases(access);
    }

    /** Opens the named data source, or the default database, for one request. */
    public Scope open(Caller caller, Optional<String> dsn, Deadline deadline, Observer observer) {
        Rights rights = access.rights(caller, dsn, deadline);
        Source source = new Source(
                rights.dsn().filter(Dsn::isRemote).map(remotes::of).orElse(database),
                rights.dsn().map(Dsn::database).orElse(defaultSchema),
                rights,
                Policies.current(state, deadline));
        return new Scope(source, state, deadline, observer);
    }

    @Override
    public void close() {
        remotes.close();
    }
}
