package dev.rowgate.cluster.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Observer;
import dev.rowgate.cluster.plan.Plan;
import dev.rowgate.cluster.plan.Request;
import dev.rowgate.cluster.server.Account;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.Credentials;
import dev.rowgate.cluster.step.AccountStep;
import dev.rowgate.cluster.step.ControlStep;
import dev.rowgate.cluster.step.MetadataStep;
import dev.rowgate.cluster.step.Step;
import dev.rowgate.cluster.store.FileStore;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The lock and the journal, with steps that need no server. */
class JournalTest {
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    private Journal journal;

    @BeforeEach
    void open(@TempDir Path folder) {
        journal = new Journal(new FileStore(folder));
    }

    @Test
    void aSecondOperationCannotBeginWhileOneRuns() {
        begin(START);

        assertThat(journal.begin(journal.head(), operation(START))).isFalse();
    }

    @Test
    void aPlanThatIsOlderThanAnotherOperationCannotBegin() {
        Journal.Head beforeObserving = journal.head();
        begin(START);
        work(START, Duration.ofMinutes(1));

        assertThat(journal.begin(beforeObserving, operation(START))).isFalse();
        assertThat(journal.begin(journal.head(), operation(START))).isTrue();
    }

    @Test
    void aWorkerThatRunsOutOfTimeHandsOverAtOnce() {
        String id = begin(START);

        assertThat(work(START, Duration.ZERO).orElseThrow().run().done()).isEqualTo(1);
        assertThat(ControlStep.Pause.holds(journal.store())).isTrue();
        work(START, Duration.ofMinutes(1));

        assertThat(journal.require(id).run().state()).isEqualTo(Run.State.SUCCEEDED);
        assertThat(ControlStep.Pause.holds(journal.store())).isFalse();
    }

    @Test
    void aSilentWorkerIsReplacedOnlyAfterItsLeaseAndCanThenWriteNothing() {
        String id = begin(START);
        try (Lease silent = Lease.take(journal, at(START)).orElseThrow()) {
            assertThat(work(START.plus(Run.LEASE), Duration.ofMinutes(1))).isEmpty();
            assertThat(work(START.plus(Run.LEASE).plusMillis(1), Duration.ofMinutes(1)))
                    .isPresent();

            assertThatThrownBy(silent::renew).isInstanceOf(Lease.Lost.class);
        }
        assertThat(journal.require(id).run().state()).isEqualTo(Run.State.SUCCEEDED);
    }

    @Test
    void cancellingFreesTheLockAndStopsTheWorker() {
        String id = begin(START);
        try (Lease worker = Lease.take(journal, at(START)).orElseThrow()) {
            journal.cancel(id, "admin", START.toEpochMilli());

            assertThatThrownBy(worker::renew).isInstanceOf(Lease.Lost.class);
        }
        assertThat(journal.require(id).run().error()).isEqualTo("Cancelled by admin.");
        assertThat(journal.head().unfinished()).isEmpty();
    }

    @Test
    void stepsOfTheSameNameInTwoFamiliesComeBackAsThemselves() {
        List<Step> steps = List.of(
                new AccountStep.Drop(new Account("a", "%")), new MetadataStep.Drop(new Address("db", 3306), "group"));
        Plan plan = new Plan(steps, List.of(), Json.object(), false);

        journal.begin(journal.head(), Operation.pending(Request.of("test", null, Map.of()), "admin", plan, 1, START));

        assertThat(journal.head().unfinished().orElseThrow().steps()).isEqualTo(steps);
    }

    @Test
    void keepsTheNewestOperations() {
        List<String> ids = new ArrayList<>();
        for (int second = 0; second < 205; second++) {
            Operation operation = operation(START.plusSeconds(second));
            journal.file(operation.with(operation.run().succeeded(2, 0)));
            ids.add(0, operation.id());
        }

        assertThat(journal.recent(1_000)).map(Operation::id).isEqualTo(ids.subList(0, 200));
        assertThatThrownBy(() -> journal.require(ids.get(200))).hasMessageContaining("There is no operation");
        assertThatThrownBy(() -> journal.require("../latest")).hasMessageContaining("There is no operation");
    }

    private String begin(Instant now) {
        Operation operation = operation(now);
        assertThat(journal.begin(journal.head(), operation)).isTrue();
        return operation.id();
    }

    private Optional<Operation> work(Instant now, Duration budget) {
        Observer observer = new Observer(new Connector(Credentials.of("nobody", "")), Map::of, journal.store());
        return new Worker(journal, observer, at(now)).work(budget);
    }

    private static Operation operation(Instant now) {
        Plan plan = new Plan(
                List.of(new ControlStep.Pause(true), new ControlStep.Pause(false)), List.of(), Json.object(), false);
        return Operation.pending(Request.of("test", null, Map.of()), "admin", plan, 1, now);
    }

    private static Clock at(Instant now) {
        return Clock.fixed(now, ZoneOffset.UTC);
    }
}
