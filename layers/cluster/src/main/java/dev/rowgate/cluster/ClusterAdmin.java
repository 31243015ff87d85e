package dev.rowgate.cluster;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.diagnose.Diagnosis;
import dev.rowgate.cluster.diagnose.Diagnostician;
import dev.rowgate.cluster.journal.Journal;
import dev.rowgate.cluster.journal.Operation;
import dev.rowgate.cluster.journal.Worker;
import dev.rowgate.cluster.metadata.Metadata;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Platform;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.observe.Observer;
import dev.rowgate.cluster.plan.Catalog;
import dev.rowgate.cluster.plan.Plan;
import dev.rowgate.cluster.plan.Request;
import dev.rowgate.cluster.report.Reports;
import dev.rowgate.cluster.report.StatusReport;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.ServerException;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.cluster.step.Context;
import dev.rowgate.cluster.store.Store;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The way into this layer: reports, operations and the scheduled check for one deployment's cluster.
 *
 * <p>It keeps nothing in memory, so any number of processes may share one store. {@link #submit} and {@link #check} only
 * plan; the caller then sees to it that {@link #work} is called, here or in another process.
 */
public final class ClusterAdmin {
    private final Observer observer;
    private final Journal journal;
    private final Healer healer;
    private final Clock clock;

    public ClusterAdmin(Connector connector, Platform platform, Store store, Clock clock) {
        this.observer = new Observer(connector, platform, store);
        this.journal = new Journal(store);
        this.healer = new Healer(observer, journal, clock);
        this.clock = clock;
    }

    /** @param extended 0 to 3, as in MySQL Shell */
    public ObjectNode status(int extended) {
        return status(extended, Duration.ZERO);
    }

    /** Waits less for silent members if the request has already {@code spent} much of its five seconds. */
    public ObjectNode status(int extended, Duration spent) {
        Observation seen = observer.forReport(extended > 0, spent);
        Diagnosis diagnosis = Diagnostician.diagnose(seen);
        return StatusReport.of(seen, diagnosis.state(), extended).set("healing", healer.describe(diagnosis));
    }

    public ObjectNode describe() {
        return Reports.describe(observer.forReport(false, Duration.ZERO));
    }

    public ObjectNode options(boolean all) {
        return Reports.options(observer.forReport(false, Duration.ZERO), all);
    }

    public ObjectNode routers() {
        return Reports.routers(observer.forReport(false, Duration.ZERO), member -> {
            try (Session server = observer.connector().open(member, Duration.ofSeconds(3))) {
                return new Metadata(server).routers();
            } catch (ServerException e) {
                throw ClusterException.unavailable(e.getMessage());
            }
        });
    }

    /**
     * Checks and plans an operation, and puts it in the journal. A dry run, and one that has no server to change, has
     * ended on return. Any other is pending, and holds the lock.
     *
     * @throws ClusterException if it is turned down, in which case nothing has changed
     */
    public Operation submit(Request request, String requestedBy) {
        Catalog.validate(request);
        boolean lockFree = Catalog.isLockFree(request);
        Journal.Head head = journal.head();
        if (!lockFree && head.unfinished().isPresent()) {
            throw busy();
        }
        Operation operation = Operation.pending(request, requestedBy, plan(request), 1, clock.instant());
        if (lockFree || operation.steps().isEmpty()) {
            return finishAtOnce(operation);
        }
        if (!journal.begin(head, operation)) {
            throw busy();
        }
        return operation;
    }

    /**
     * Carries the unfinished operation forward, unless another worker is at it. No step starts once the budget is
     * spent, but one that has started may take two minutes more. Being cut off at any point does no harm.
     *
     * @return the operation as this call left it, if it worked on one; if that has not ended, call again
     */
    public Optional<Operation> work(Duration budget) {
        return new Worker(journal, observer, clock).work(budget);
    }

    /** Observes and diagnoses the cluster, and begins a repair if one is safe and the lock is free. */
    public CheckReport check() {
        return healer.check();
    }

    public Operation operation(String id) {
        return journal.require(id);
    }

    /** The operation that holds the lock. */
    public Optional<Operation> runningOperation() {
        return journal.head().unfinished();
    }

    /** Newest first. */
    public List<Operation> operations(int limit) {
        return journal.recent(limit);
    }

    /**
     * Begins the next operation on the way to a cluster of exactly these members. See {@link Formation}.
     *
     * @return true once that cluster exists and no operation runs
     */
    public boolean converge(Formation wanted) {
        if (runningOperation().isPresent()) {
            return false;
        }
        for (Operation earlier : journal.recent(10)) {
            if (earlier.hasFailed() && earlier.requestedBy().equals(wanted.requestedBy())) {
                throw ClusterException.refused(earlier.request().operation() + " failed: "
                        + earlier.run().error());
            }
        }
        try {
            Optional<Request> next = wanted.next(observer.forDecision(wanted.members()));
            next.ifPresent(request -> submit(request, wanted.requestedBy()));
            return next.isEmpty();
        } catch (ClusterException e) {
            if (e.kind() == ClusterException.Kind.BUSY || e.kind() == ClusterException.Kind.UNAVAILABLE) {
                return false;
            }
            throw e;
        }
    }

    private Plan plan(Request request) {
        try {
            return Catalog.plan(request, observer);
        } catch (ServerException e) {
            throw e.isWorthRetrying()
                    ? ClusterException.unavailable(e.getMessage())
                    : ClusterException.refused(e.getMessage());
        }
    }

    private Operation finishAtOnce(Operation operation) {
        Request request = operation.request();
        if (!request.isDryRun()) {
            operation.steps().forEach(step -> step.run(new Context(observer, () -> {})));
            if (request.operation().equals(Catalog.CANCEL)) {
                journal.cancel(request.options().path("id").asText(), operation.requestedBy(), clock.millis());
            }
        }
        Operation ended = operation.with(operation
                .run()
                .succeeded(request.isDryRun() ? 0 : operation.steps().size(), clock.millis()));
        journal.file(ended);
        return ended;
    }

    private ClusterException busy() {
        String other = journal.head()
                .operation()
                .map(latest -> " (" + latest.request().operation() + ", " + latest.id() + ")")
                .orElse("");
        return new ClusterException(
                ClusterException.Kind.BUSY, "Another operation is running" + other + ". Try again when it has ended.");
    }
}
