package dev.rowgate.core.access;

import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.identity.Seal;
import dev.rowgate.core.state.Documents;
import dev.rowgate.core.state.Generation;
import dev.rowgate.core.state.State;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** Looks up data sources, and what a caller may do in them. */
public final class Access {
    private static final Generation.Cache<Dsn> DSNS = new Generation.Cache<>("dsn", Dsn.class);

    final State state;
    private final Seal passwords;

    public Access(State state, Supplier<String> signingSecret) {
        this.state = state;
        this.passwords = new Seal(signingSecret, "data source passwords");
    }

    public Rights rights(Caller caller, Optional<String> dsn, Deadline deadline) {
        Optional<Dsn> source = dsn.map(name ->
                state.current(deadline).get(DSNS, name, () -> state.read(deadline, session -> find(session, name))));
        return new Rights(caller, source, held(caller, deadline));
    }

    /** The account for a data source on another server. */
    public Account account(Dsn dsn) {
        return new Account(
                dsn.user(),
                dsn.sealedPassword().isEmpty()
                        ? ""
                        : passwords
                                .open(dsn.sealedPassword(), owner(dsn))
                                .orElseThrow(() -> Failure.conflict("the password of data source " + dsn.name()
                                        + " was stored under another signing key; set it again")));
    }

    String seal(Dsn dsn, String password) {
        return passwords.seal(password, owner(dsn));
    }

    /** A password opens only for the server and user that it was given for. */
    private static String owner(Dsn dsn) {
        return dsn.host() + ":" + dsn.port() + ":" + dsn.user();
    }

    Grants.Held held(Caller caller, Deadline deadline) {
        return caller.isRoot() ? new Grants.Held(Map.of()) : Grants.held(state, Grantee.of(caller), deadline);
    }

    static Dsn find(Session session, String name) {
        return Documents.DSN
                .find(session, name)
                .map(Dsn::fromStored)
                .orElseThrow(() -> Failure.notFound("no such data source name: " + Failure.excerpt(name)));
    }
}
