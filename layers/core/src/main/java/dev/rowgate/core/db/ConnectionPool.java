package dev.rowgate.core.db;

import dev.rowgate.core.error.Failure;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Keeps connections between requests. It has no threads, because a frozen function would not run them. */
final class ConnectionPool implements AutoCloseable {
    /** A load balancer forgets an idle flow without telling either end. */
    private static final Duration TRUSTED_IDLE = Duration.ofSeconds(10);

    private static final Duration LONGEST_QUEUE = Duration.ofSeconds(10);

    /** Shorter than the time for which a Router that is being replaced still serves its connections. */
    private static final Duration LONGEST_LIFE = Duration.ofMinutes(4);

    private record Idle(Link link, long sinceMillis) {}

    private final ServerAddress address;
    private final Database.Credentials credentials;
    private final Semaphore permits;
    private final Deque<Idle> idle = new ConcurrentLinkedDeque<>();
    private volatile boolean closed;

    ConnectionPool(ServerAddress address, Database.Credentials credentials, int size) {
        this.address = address;
        this.credentials = credentials;
        this.permits = new Semaphore(size, true);
    }

    Link borrow(Deadline deadline) throws SQLException {
        awaitPermit(deadline.within(LONGEST_QUEUE));
        try {
            Idle last = idle.pollFirst();
            if (last != null) {
                if (System.currentTimeMillis() - last.sinceMillis() < TRUSTED_IDLE.toMillis()
                        || last.link().connection().isValid(1)) {
                    return last.link();
                }
                last.link().abort();
                dropIdle();
            }
            return open(deadline);
        } catch (SQLException | RuntimeException e) {
            permits.release();
            throw e;
        }
    }

    void giveBack(Link link, boolean reusable) {
        if (reusable && !closed && System.currentTimeMillis() - link.openedMillis() < LONGEST_LIFE.toMillis()) {
            idle.addFirst(new Idle(link, System.currentTimeMillis()));
        } else {
            link.close();
        }
        permits.release();
    }

    /** When one connection turns out to lead to the wrong server, so do the others. */
    void dropIdle() {
        for (Idle each = idle.poll(); each != null; each = idle.poll()) {
            each.link().abort();
        }
    }

    /** MySQL goes on with a statement, and holds its locks, after the client has left. */
    void kill(Link abandoned) {
        try {
            Link killer = open(Deadline.after(Duration.ofMillis(700)));
            try (Statement statement = killer.connection().createStatement()) {
                if (killer.serverUuid().equals(abandoned.serverUuid())) {
                    statement.execute("KILL " + abandoned.id());
                }
            } finally {
                killer.close();
            }
        } catch (SQLException e) {
            // The statement has ended by itself, or the server has.
        }
    }

    @Override
    public void close() {
        closed = true;
        for (Idle each = idle.poll(); each != null; each = idle.poll()) {
            each.link().close();
        }
    }

    private Link open(Deadline deadline) throws SQLException {
        Account account = credentials.current();
        try {
            return Link.open(address, account, deadline);
        } catch (SQLException e) {
            if (MySqlErrors.trouble(e) != MySqlErrors.Trouble.DENIED) {
                throw e;
            }
            Account renewed = credentials.renewed();
            if (renewed.equals(account)) {
                throw e;
            }
            return Link.open(address, renewed, deadline);
        }
    }

    private void awaitPermit(Deadline deadline) {
        try {
            if (permits.tryAcquire(deadline.remainingMillis(), TimeUnit.MILLISECONDS)) {
                return;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Failure(Failure.Kind.UNAVAILABLE, "every database connection is busy; try again");
    }
}
