package dev.rowgate.cluster.journal;

import java.time.Clock;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;

/** One worker's hold on the running operation, renewed in the background while a step blocks. */
final class Lease implements AutoCloseable {
    /** The operation was cancelled, or another worker has taken it over. */
    static final class Lost extends RuntimeException {}

    private static final System.Logger LOG = System.getLogger(Lease.class.getName());

    private final Journal journal;
    private final Clock clock;
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private Operation operation;
    private long version;
    private boolean closed;

    private Lease(Journal journal, Clock clock, Operation operation, long version) {
        this.journal = journal;
        this.clock = clock;
        this.operation = operation;
        this.version = version;
    }

    /** Empty if there is nothing to do, or somebody else is doing it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The timer is stopped as a whole.
    static Optional<Lease> take(Journal journal, Clock clock) {
        Journal.Head head = journal.head();
        long now = clock.millis();
        Optional<Operation> taken = head.operation()
                .filter(latest -> latest.run().needsWorker(now))
                .map(latest ->
                        latest.with(latest.run().takenBy(UUID.randomUUID().toString(), now)));
        if (taken.isEmpty() || !journal.replace(head.version(), taken.get())) {
            return Optional.empty();
        }
        Lease lease = new Lease(journal, clock, taken.get(), head.version() + 1);
        long period = Run.LEASE.toMillis() / 5;
        lease.timer.scheduleWithFixedDelay(lease::renewInBackground, period, period, TimeUnit.MILLISECONDS);
        return Optional.of(lease);
    }

    synchronized Operation operation() {
        return operation;
    }

    synchronized void update(BiFunction<Run, Long, Run> change) {
        Operation next = operation.with(change.apply(operation.run(), clock.millis()));
        if (!journal.replace(version, next)) {
            throw new Lost();
        }
        operation = next;
        version++;
    }

    void renew() {
        update(Run::renewed);
    }

    @Override
    public synchronized void close() {
        closed = true;
        timer.shutdown();
    }

    private synchronized void renewInBackground() {
        try {
            if (!closed && !operation.run().worker().isEmpty()) {
                renew();
            }
        } catch (Lost e) {
            close();
        } catch (RuntimeException e) {
            LOG.log(System.Logger.Level.WARNING, "The lease was not renewed this time", e);
        }
    }
}
