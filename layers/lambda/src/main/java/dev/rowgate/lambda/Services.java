package dev.rowgate.lambda;

import dev.rowgate.core.access.Access;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.engine.Engine;
import dev.rowgate.core.identity.Authenticator;
import dev.rowgate.core.service.ServiceRunner;
import dev.rowgate.core.state.State;
import java.util.Optional;

/** The parts of the engine that one function instance owns. Making them opens no connection and reads no secret. */
public record Services(
        Database database,
        State state,
        Authenticator authenticator,
        Access access,
        Engine engine,
        ServiceRunner routines,
        Optional<Database> secondary)
        implements AutoCloseable {
    static Services of(Environment environment) {
        Settings settings = environment.settings();
        Secrets secrets = environment.secrets();
        Database database = new Database(settings.databaseAddress(), secrets.database(), settings.maxConnections());
        State state = new State(database);
        Access access = new Access(state, secrets::signingKey);
        return new Services(
                database,
                state,
                new Authenticator(
                        state,
                        secrets::signingKey,
                        secrets::administratorPassword,
                        settings.outsideIssuer(),
                        environment.clock()),
                access,
                new Engine(database, state, access, settings.defaultDatabase(), secrets::signingKey),
                new ServiceRunner(database, state),
                settings.secondaryAddress()
                        .map(address -> new Database(address, secrets.database(), settings.maxConnections())));
    }

    @Override
    public void close() {
        engine.close();
        database.close();
        secondary.ifPresent(Database::close);
    }
}
