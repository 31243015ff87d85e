package dev.rowgate.cluster.step;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.GtidSet;
import dev.rowgate.cluster.observe.Answer;
import dev.rowgate.cluster.observe.Group;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.observe.Observer;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.cluster.store.Store;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * A step's way to the servers.
 *
 * @param lockCheck throws unless this worker still holds the lock; run just before anything that cannot be undone
 */
public record Context(Observer observer, Runnable lockCheck) {
    private static final Duration STATEMENT_LIMIT = Duration.ofSeconds(30);

    Observation observe(Address... others) {
        return observer.forDecision(List.of(others));
    }

    Session open(Address address) {
        return observer.connector().open(address, STATEMENT_LIMIT);
    }

    Outcome on(Address address, Consumer<Session> work) {
        try (Session server = open(address)) {
            work.accept(server);
            return Outcome.DONE;
        }
    }

    /** Writes on the primary, and waits for the other members, so that whoever reads next sees the change. */
    void write(Group group, Consumer<Session> work) {
        GtidSet written;
        try (Session primary = open(group.primary().address())) {
            work.accept(primary);
            written = primary.executed();
        }
        for (Answer member : group.online()) {
            // A member that lags further than this gets the change in its own time.
            on(member.address(), server -> server.awaitApplied(written, Duration.ofSeconds(10)));
        }
    }

    Outcome write(Consumer<Session> work) {
        write(observe().requireGroup(), work);
        return Outcome.DONE;
    }

    Credentials credentials() {
        return observer.connector().credentials();
    }

    Store store() {
        return observer.store();
    }
}
