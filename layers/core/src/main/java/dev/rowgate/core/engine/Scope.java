package dev.rowgate.core.engine;

import dev.rowgate.core.db.Database;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.state.Generation;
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

    Scope(Source source, State state, Deadline deadline) {
        this.source = source;
        this.state = state;
        this.generation = state.current(deadline);
        this.deadline = deadline;
    }

    /** Lets reads of the default database go to a server that may lag. Everything else stays on the primary. */
    public Scope readingFrom(Database server) {
        secondary = source.name().isEmpty() ? server : null;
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
                                    deadline, session -> work.apply(new Reader(session, tables(primary)))));
        }
        return source.database().read(deadline, session -> work.apply(new Reader(session, tables(session))));
    }

    /** All or nothing. The reply is best made inside, so that one too large to send undoes the work too. */
    public <T> T transact(Function<Transaction, T> work) {
        return transact(new Progress(), work);
    }

    /** All or nothing, but for what MySQL commits around DDL, which {@code progress} records. */
    public <T> T transact(Progress progress, Function<Transaction, T> work) {
        try {
            return source.database()
                    .transact(deadline, session -> work.apply(new Transaction(session, tables(session), progress)));
        } finally {
            if (progress.hasCommitted()) {
                announceSchemaChange();
            }
        }
    }

    private Tables tables(Session session) {
        return new Tables(session, source, generation);
    }

    private void announceSchemaChange() {
        try {
            state.invalidate(Deadline.after(Duration.ofSeconds(1)));
        } catch (Failure failure) {
            // The change itself is done and must be reported. Cached definitions lapse soon anyway.
        }
    }
}
