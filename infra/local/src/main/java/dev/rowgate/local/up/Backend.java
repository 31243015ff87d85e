package dev.rowgate.local.up;

import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.ServerAddress;
import dev.rowgate.lambda.Settings;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;

/** The MySQL behind {@code up}. */
public interface Backend extends AutoCloseable {
    /** A server that takes writes, the account for loading and for {@code endpoint.json}, and the functions' own. */
    record Running(ServerAddress address, Account administrator, Account dataAccount) {
        private static final int CONNECTIONS_PER_FUNCTION = 16;

        public <T> T withData(Function<Database, T> work) {
            return as(dataAccount, work);
        }

        public <T> T asAdministrator(Function<Database, T> work) {
            return as(administrator, work);
        }

        /** The functions' environment variables. */
        public Settings settings(String database) {
            return new Settings(Map.of(
                    Settings.DB_HOST, address.host(),
                    Settings.DB_PORT, Integer.toString(address.port()),
                    Settings.DB_TLS, address.tls().name(),
                    Settings.DB_CONNECTIONS, Integer.toString(CONNECTIONS_PER_FUNCTION),
                    Settings.DATABASE, database,
                    Settings.SERVER_ID, UUID.randomUUID().toString(),
                    Settings.SERVER_NAME, "localhost"));
        }

        private <T> T as(Account account, Function<Database, T> work) {
            try (Database database = new Database(address, () -> account, 1)) {
                return work.apply(database);
            }
        }
    }

    /** {@code fresh} drops what an unfinished first start left on servers that the backend owns. */
    Running start(boolean fresh);

    /** False for a cluster that did not come back by itself. Only {@code /cluster} works until it is repaired. */
    default boolean takesWrites() {
        return true;
    }

    /** Adds what only this backend knows to the functions' settings. */
    default Settings complete(Settings settings) {
        return settings;
    }

    @Override
    void close();
}
