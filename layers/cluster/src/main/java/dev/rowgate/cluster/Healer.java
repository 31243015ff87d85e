package dev.rowgate.cluster;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.diagnose.Diagnosis;
import dev.rowgate.cluster.diagnose.Diagnostician;
import dev.rowgate.cluster.diagnose.Repair;
import dev.rowgate.cluster.journal.Journal;
import dev.rowgate.cluster.journal.Operation;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.observe.Observation;
import dev.rowgate.cluster.observe.Observer;
import dev.rowgate.cluster.plan.Healing;
import dev.rowgate.cluster.plan.Request;
import dev.rowgate.cluster.report.Health;
import dev.rowgate.cluster.report.ReplicationReport;
import dev.rowgate.cluster.step.ControlStep;
import dev.rowgate.cluster.store.Store;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The scheduled check: observe, diagnose, and put the repair in the journal for a worker. */
record Healer(Observer observer, Journal journal, Clock clock) {
    private static final String OPERATION = "heal";
    private static final String LAST_CHECK = "last-check";
    private static final int ATTEMPTS_BEFORE_ALARM = 3;
    private static final Duration FIRST_BACK_OFF = Duration.ofSeconds(2);
    private static final Duration LONGEST_BACK_OFF = Duration.ofMinutes(5);

    CheckReport check() {
        // Read first: if any operation moves while the servers are observed, the repair cannot begin.
        Journal.Head head = journal.head();
        Observation seen = observer.forCheck();
        Diagnosis diagnosis = Diagnostician.diagnose(seen);
        boolean paused = ControlStep.Pause.holds(journal.store());
        Optional<Operation> repair =
                paused || diagnosis.repairs().isEmpty() ? Optional.empty() : begin(head, seen, diagnosis);
        journal.store().overwrite(LAST_CHECK, clock.instant().toString());
        return new CheckReport(
                diagnosis.state(),
                Health.of(seen, diagnosis.state()),
                concerns(diagnosis, head),
                seen.answers().values().stream()
                        .flatMap(server -> new ReplicationReport(server).lag().stream())
                        .max(Comparator.naturalOrder())
                        .orElse(Duration.ZERO),
                paused,
                repair.map(Operation::id),
                repair.isPresent()
                        || head.operation()
                                .filter(latest -> latest.run().needsWorker(clock.millis()))
                                .isPresent());
    }

    /** Rowgate's own part of the status. */
    ObjectNode describe(Diagnosis diagnosis) {
        Journal.Head head = journal.head();
        List<String> concerns = concerns(diagnosis, head);
        ObjectNode json = Json.object()
                .put("state", diagnosis.state().name())
                .put("paused", ControlStep.Pause.holds(journal.store()))
                .put("needsPerson", !concerns.isEmpty())
                .put(
                        "lastCheck",
                        journal.store()
                                .read(LAST_CHECK)
                                .map(Store.Document::text)
                                .orElse(null));
        json.set("concerns", Json.tree(concerns));
        json.set("repairs", Json.tree(describe(diagnosis.repairs())));
        head.unfinished().ifPresent(running -> json.put("runningOperation", running.id()));
        return json;
    }

    private Optional<Operation> begin(Journal.Head head, Observation seen, Diagnosis diagnosis) {
        List<Repair> repairs = new ArrayList<>(diagnosis.repairs());
        Optional<Operation> failed = failedAttempt(diagnosis, head);
        int attempt = failed.map(last -> last.attempt() + 1).orElse(1);
        if (failed.filter(last -> clock.millis() < last.run().updatedAt() + backOff(last.attempt()))
                .isPresent()) {
            return Optional.empty();
        }
        // Members take turns at going first, so that one which cannot join does not keep the others out.
        if (repairs.stream()
                .allMatch(repair -> repair instanceof Repair.Rejoin || repair instanceof Repair.CloneBlank)) {
            Collections.rotate(repairs, attempt - 1);
        }
        Request request = Request.of(
                OPERATION, null, Map.of("state", diagnosis.state(), "repairs", describe(diagnosis.repairs())));
        Operation operation =
                Operation.pending(request, "scheduled check", Healing.plan(seen, repairs), attempt, clock.instant());
        return journal.begin(head, operation) ? Optional.of(operation) : Optional.empty();
    }

    private static List<String> concerns(Diagnosis diagnosis, Journal.Head head) {
        List<String> concerns = new ArrayList<>(diagnosis.concerns());
        head.operation()
                .filter(latest -> isSameRepair(latest, diagnosis))
                .filter(latest -> latest.attempt() - (latest.hasFailed() ? 0 : 1) >= ATTEMPTS_BEFORE_ALARM)
                .ifPresent(latest -> concerns.add(("The repair keeps failing; see operation " + latest.id() + ". "
                                + latest.run().error())
                        .strip()));
        return concerns;
    }

    private static Optional<Operation> failedAttempt(Diagnosis diagnosis, Journal.Head head) {
        return head.operation().filter(latest -> latest.hasFailed() && isSameRepair(latest, diagnosis));
    }

    private static boolean isSameRepair(Operation operation, Diagnosis diagnosis) {
        return operation.request().operation().equals(OPERATION)
                && operation.request().options().path("repairs").equals(Json.tree(describe(diagnosis.repairs())));
    }

    private static long backOff(int failures) {
        return Math.min(LONGEST_BACK_OFF.toMillis(), FIRST_BACK_OFF.toMillis() << Math.min(failures, 20));
    }

    private static List<String> describe(List<Repair> repairs) {
        return repairs.stream().map(Repair::describe).toList();
    }
}
