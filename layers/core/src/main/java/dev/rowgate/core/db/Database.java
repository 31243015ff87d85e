package dev.rowgate.core.db;

import dev.rowgate.core.db.MySqlErrors.Trouble;
import dev.rowgate.core.error.Failure;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/** Runs work on a MySQL server. Work that has not tried to commit is repeated whole until its deadline. */
public final class Database implements AutoCloseable {
    /** The account to connect with. */
    public interface Credentials {
        Account current();

        /** Called when the server refuses the current account, whose password may have been rotated. */
        default Account renewed() {
            return current();
        }
    }

    private static final Duration PATIENCE_WHEN_FULL = Duration.ofSeconds(2);
    private static final long LONGEST_PAUSE_MILLIS = 250;

    private final ConnectionPool pool;
    private final Duration patienceWhenDown;

    public Database(ServerAddress address, Credentials credentials, int maxConnections) {
        this(address, credentials, maxConnections, Duration.ofDays(1));
    }

    /** Gives up on a server that does not answer after {@code patienceWhenDown}, even if there is time left. */
    public Database(ServerAddress address, Credentials credentials, int maxConnections, Duration patienceWhenDown) {
        this.patienceWhenDown = patienceWhenDown;
        this.pool = new ConnectionPool(address, credentials, maxConnections);
    }

    /** Runs work outside a transaction, so that a single read is a single round trip. It must be safe to repeat. */
    public <T> T read(Deadline deadline, Function<Session, T> work) {
        Deadline whenFull = deadline.within(PATIENCE_WHEN_FULL);
        Deadline whenDown = deadline.within(patienceWhenDown);
        for (int attempt = 0; ; attempt++) {
            Session session = new Session(pool, deadline);
            try (session) {
                return work.apply(session);
            } catch (Failure failure) {
                Trouble trouble = session.trouble();
                boolean mayRepeat = failure.kind() == Failure.Kind.UNAVAILABLE
                        && session.isRepeatable()
                        && trouble != Trouble.REFUSED
                        && trouble != Trouble.DENIED;
                if (!mayRepeat
                        || !pause(
                                attempt,
                                trouble == Trouble.FULL
                                        ? whenFull
                                        : trouble == Trouble.WRONG_SERVER ? whenDown : deadline)) {
                    throw failure;
                }
            }
        }
    }

    /** Commits when the work returns, and rolls back when it throws. */
    public <T> T transact(Deadline deadline, Function<Session, T> work) {
        return read(deadline, session -> {
            session.begin();
            T result;
            try {
                result = work.apply(session);
            } catch (Failure failure) {
                throw session.rollBack()
                        ? failure
                        : failure.reworded(failure.getMessage()
                                + "; changes to tables without transactions, such as MyISAM ones, have stayed");
            }
            session.commit();
            return result;
        });
    }

    @Override
    public void close() {
        pool.close();
    }

    /** Random, so that the two sides of a deadlock do not meet again. */
    private static boolean pause(int attempt, Deadline deadline) {
        long ceiling = Math.min(LONGEST_PAUSE_MILLIS, 4L << Math.min(attempt, 10));
        if (deadline.remainingMillis() < 2 * ceiling) {
            return false;
        }
        Deadline.after(Duration.ofMillis(ThreadLocalRandom.current().nextLong(ceiling)))
                .await();
        return true;
    }
}
