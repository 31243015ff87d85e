package dev.rowgate.core.engine;

import dev.rowgate.core.access.Access;
import dev.rowgate.core.access.Action;
import dev.rowgate.core.access.Dsn;
import dev.rowgate.core.access.Grants;
import dev.rowgate.core.access.Rights;
import dev.rowgate.core.catalog.SystemSchemas;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.identity.Seal;
import dev.rowgate.core.policy.Policies;
import dev.rowgate.core.publish.Permit;
import dev.rowgate.core.publish.PublishedObject;
import dev.rowgate.core.state.Observer;
import dev.rowgate.core.state.State;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** The way in to the data. Every dialect's operations are authorised, given their row policies and run from here. */
public final class Engine implements AutoCloseable {
    private final Database database;
    private final State state;
    private final Access access;
    private final String defaultSchema;
    private final RemoteDatabases remotes;
    private final Seal cursors;

    public Engine(Database database, State state, Access access, String defaultSchema, Supplier<String> signingSecret) {
        this.cursors = new Seal(signingSecret, "cursors");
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

    /** Opens a published object, on which the caller has these permits and no other right. */
    public ObjectScope open(
            Caller caller, PublishedObject object, Map<Action, Permit> permits, Deadline deadline, Observer observer) {
        Rights none = new Rights(caller, Optional.empty(), new Grants.Held(Map.of()));
        Source source = new Source(database, object.source().schema(), none, Policies.current(state, deadline));
        return new ObjectScope(new Scope(source, state, deadline, observer), object, permits, cursors);
    }

    @Override
    public void close() {
        remotes.close();
    }
}
