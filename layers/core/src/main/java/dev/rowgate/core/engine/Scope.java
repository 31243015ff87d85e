package dev.rowgate.core.engine;

import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.state.Generation;
import dev.rowgate.core.state.Logger;
import dev.rowgate.core.state.Observer;
import dev.rowgate.core.state.State;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One caller's use of one data source, for one request. The work that it is given may be run more than once. */
public final class Scope {
    private final Source source;
    private final State state;
    private final Generation generation;
    private final Deadline deadline;
    private @Nullable Database secondary;
    private final Observer observer;

    Scope(Source source, State state, Deadline deadline, Observer observer) {
        this.observer = observer;
        this.source = source;
        this.state = state;
        this.generation = state.current(deadline);
        this.deadline = deadline;
    }

    /** Lets reads of the default database go to a server that may lag. Everything else stays on the primary. */
    public Scope readingFrom(Database server) {
        secondary = source.rights().dsn().isEmpty() ? server : null;
        return this;
    }

    /** Refuses a caller who may neither read nor write here, before their request is looked at. */
    public Scope requireReadOrWrite() {
        source.rights().requireReadOrWrite();
        return this;
    }

    public <T> T read(Function<Reader, T> work) {
        Database lagging = secondary;
        if (lagging != null) {
            // Definitions are cached for every caller, so on a miss they still come from the primary.
            return source.database()
                    .read(
                            deadline,
                            primary -> lagging.read(
                                    deadline,
                                    session -> work.apply(new Reader(watched(session), tables(primary), observer))));
        }
        return source.database()
                .read(deadline, session -> work.apply(new Reader(watched(session), tables(session), observer)));
    }

    /** All or nothing. The reply is best made inside, so that one too large to send undoes the work too. */
    public <T> T transact(Function<Transaction, T> work) {
        return transact(new Progress(), work);
    }

    /** All or nothing, but for what MySQL commits around DDL, which {@code progress} records. */
    public <T> T transact(Progress progress, Function<Transaction, T> work) {
        try {
            return source.database()
                    .transact(
                            deadline,
                            session ->
                                    work.apply(new Transaction(watched(session), tables(session), observer, progress)));
        } finally {
            if (progress.hasCommitted()) {
                announceSchemaChange(progress);
            }
        }
    }

    private Tables tables(Session session) {
        return new Tables(session, source, generation);
    }

    private Session watched(Session session) {
        session.watch(
                sql -> observer.note(Logger.SQL, "log.sql.statement", sql::withoutStrings),
                error -> observer.note(
                        Logger.DB, "log.db.error", () -> error.getErrorCode() + " (" + error.getSQLState() + ")"));
        return session;
    }

    private void announceSchemaChange(Progress progress) {
        try {
            state.change(
                    deadline.remainingMillis() > 1_000 ? deadline : Deadline.after(Duration.ofSeconds(1)),
                    progress::applyStateChanges);
        } catch (Failure failure) {
            // The change itself is done and must be reported. Cached definitions lapse soon anyway.
            observer.note(
                    Logger.INTERNAL,
                    "log.internal.grants",
                    () -> "grants were not updated after DDL: " + failure.getMessage());
        }
    }
}
