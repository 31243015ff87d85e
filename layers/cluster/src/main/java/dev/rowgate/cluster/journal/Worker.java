package dev.rowgate.cluster.journal;

import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.observe.Observer;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.step.Context;
import dev.rowgate.cluster.step.Outcome;
import dev.rowgate.cluster.step.Step;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;

/** Runs the steps of the operation that holds the lock, for as long as it has time, and notes each in the journal. */
public record Worker(Journal journal, Observer observer, Clock clock) {
    private static final Duration PAUSE = Duration.ofMillis(250);
    private static final System.Logger LOG = System.getLogger(Worker.class.getName());

    /**
     * Makes at least one attempt at a step, and starts none once {@code budget} is spent.
     *
     * @return the operation as this worker left it; empty if there was none for it, or it was taken away
     */
    public Optional<Operation> work(Duration budget) {
        Instant deadline = clock.instant().plus(budget);
        return Lease.take(journal, clock).flatMap(lease -> {
            try (lease) {
                do {
                    advance(lease);
                } while (!lease.operation().hasEnded()
                        && clock.instant().isBefore(deadline)
                        && !Thread.currentThread().isInterrupted());
                if (!lease.operation().hasEnded()) {
                    lease.update(Run::released);
                }
                return Optional.of(lease.operation());
            } catch (Lease.Lost e) {
                return Optional.empty();
            }
        });
    }

    private void advance(Lease lease) {
        Operation operation = lease.operation();
        if (operation.run().done() == operation.steps().size()) {
            lease.update((run, now) -> run.succeeded(run.done(), now));
            return;
        }
        Step step = operation.steps().get(operation.run().done());
        lease.update(attempt(step, new Context(observer, lease::renew)));
        Run after = lease.operation().run();
        if (after.hasEnded() || after.done() > operation.run().done()) {
            return;
        }
        if (after.updatedAt() - after.advancedAt() > step.patience().toMillis()) {
            String reason = "No progress in " + step.patience().toSeconds() + " s: "
                    + after.progress().path("text").asText();
            lease.update((run, now) -> run.failed(reason, now));
        } else {
            LockSupport.parkNanos(PAUSE.toNanos());
        }
    }

    /** What the attempt means for the journal. */
    private static BiFunction<Run, Long, Run> attempt(Step step, Context context) {
        try {
            return step.run(context) instanceof Outcome.Waiting waiting
                    ? (run, now) -> run.waiting(waiting.progress(), now)
                    : Run::stepDone;
        } catch (ServerException e) {
            return setback(e.getMessage(), e.isWorthRetrying());
        } catch (ClusterException e) {
            return setback(e.getMessage(), e.kind() == ClusterException.Kind.UNAVAILABLE);
        } catch (Lease.Lost e) {
            throw e;
        } catch (RuntimeException e) {
            // Perhaps the store. If it does not pass, the step's patience ends the operation and frees the lock.
            LOG.log(System.Logger.Level.ERROR, "Unexpected failure in: " + step.describe(), e);
            return setback("Unexpected " + e.getClass().getSimpleName() + "; see the log", true);
        }
    }

    private static BiFunction<Run, Long, Run> setback(String reason, boolean mayPass) {
        return (run, now) -> mayPass ? run.retrying(reason, now) : run.failed(reason, now);
    }
}
