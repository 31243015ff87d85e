package dev.rowgate.cluster.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Json;
import java.time.Duration;
import java.util.Locale;

/**
 * How far an operation has come. Times are milliseconds since 1970.
 *
 * @param done the number of steps behind it
 * @param worker who is running it; empty if nobody is
 * @param updatedAt the worker's last sign of life
 * @param advancedAt when a step last ended or its progress last changed
 */
public record Run(
        State state, int done, ObjectNode progress, String error, String worker, long updatedAt, long advancedAt) {
    /** A worker that has been silent for this long is taken to be gone. */
    public static final Duration LEASE = Duration.ofSeconds(15);

    /** In lower case wherever it is shown. */
    public enum State {
        PENDING,
        RUNNING,
        SUCCEEDED,
        FAILED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Run pending(long now) {
        return new Run(State.PENDING, 0, Json.object(), "", "", now, now);
    }

    public boolean hasEnded() {
        return state == State.SUCCEEDED || state == State.FAILED;
    }

    public boolean needsWorker(long now) {
        return !hasEnded() && (worker.isEmpty() || now - updatedAt > LEASE.toMillis());
    }

    /** Time in which nobody worked on the operation does not count against its step. */
    Run takenBy(String newWorker, long now) {
        return new Run(State.RUNNING, done, progress, error, newWorker, now, advancedAt + (now - updatedAt));
    }

    Run released(long now) {
        return new Run(state, done, progress, error, "", now, advancedAt);
    }

    Run renewed(long now) {
        return new Run(state, done, progress, error, worker, now, advancedAt);
    }

    Run waiting(ObjectNode news, long now) {
        boolean advanced = !news.toString().equals(progress.toString());
        return new Run(state, done, news, error, worker, now, advanced ? now : advancedAt);
    }

    /** A different error is no progress, or a step that fails in two ways by turns would never give up. */
    Run retrying(String reason, long now) {
        return new Run(state, done, progress.deepCopy().put("text", reason), error, worker, now, advancedAt);
    }

    Run stepDone(long now) {
        return new Run(state, done + 1, Json.object(), error, worker, now, now);
    }

    public Run succeeded(int steps, long now) {
        return new Run(State.SUCCEEDED, steps, Json.object(), "", "", now, now);
    }

    Run failed(String reason, long now) {
        return new Run(State.FAILED, done, progress, reason, "", now, advancedAt);
    }
}
