package dev.rowgate.core.engine;

import static java.util.Objects.requireNonNull;

import dev.rowgate.core.access.Access;
import dev.rowgate.core.access.Dsn;
import dev.rowgate.core.db.Database;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;

/** The connections to other servers that data source names lead to. */
final class RemoteDatabases implements AutoCloseable {
    private record Open(Dsn dsn, Database database) {}

    /** No Router stands in front of such a server, so there is no failover to wait for. */
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private static final int CONNECTIONS = 8;
    private static final int MOST_OPEN = 32;

    private final Access access;
    private final Map<String, Open> leastRecentFirst = new LinkedHashMap<>(MOST_OPEN, 0.75f, true);

    RemoteDatabases(Access access) {
        this.access = access;
    }

    synchronized Database of(Dsn dsn) {
        Open open = leastRecentFirst.get(dsn.name());
        if (open != null && open.dsn().equals(dsn)) {
            return open.database();
        } else if (open != null || leastRecentFirst.size() >= MOST_OPEN) {
            String outdated = open != null
                    ? dsn.name()
                    : leastRecentFirst.keySet().iterator().next();
            requireNonNull(leastRecentFirst.remove(outdated)).database().close();
        }
        Database database = new Database(dsn.address(), () -> access.account(dsn), CONNECTIONS, PATIENCE);
        leastRecentFirst.put(dsn.name(), new Open(dsn, database));
        return database;
    }

    @Override
    public synchronized void close() {
        leastRecentFirst.values().forEach(open -> open.database().close());
        leastRecentFirst.clear();
    }
}
