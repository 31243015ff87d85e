package dev.rowgate.cluster.journal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.rowgate.cluster.model.ClusterException;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.step.Step;
import dev.rowgate.cluster.store.Store;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The lock and the record of operations.
 *
 * <p>They are one document: the latest operation holds the lock until it has ended. Every change to it is conditional on
 * its version, so a worker that has lost the lock cannot write, and a plan made before another operation ran cannot
 * start. An operation that has ended is filed under its id before the next takes its place.
 */
public record Journal(Store store) {
    private static final String LATEST = "latest";
    private static final String FILED = "operation-";
    private static final int KEPT = 200;
    private static final ObjectMapper MAPPER = Json.newMapper();

    static {
        MAPPER.registerSubtypes(Step.kinds());
    }

    /** The latest operation, if there has been one, at the version at which it was read. */
    public record Head(Optional<Operation> operation, long version) {
        public Optional<Operation> unfinished() {
            return operation.filter(latest -> !latest.hasEnded());
        }
    }

    public Head head() {
        Optional<Store.Document> document = store.read(LATEST);
        return new Head(
                document.map(Journal::parse),
                document.map(Store.Document::version).orElse(Store.ABSENT));
    }

    /** Takes the lock, unless it is held or anything has happened since {@code seen} was read. */
    public boolean begin(Head seen, Operation operation) {
        if (seen.unfinished().isPresent()) {
            return false;
        }
        seen.operation().ifPresent(this::file);
        return replace(seen.version(), operation);
    }

    /** Records an operation that has ended. */
    public void file(Operation ended) {
        store.write(FILED + ended.id(), print(ended), Store.ABSENT);
        List<String> keys = store.keys(FILED);
        keys.subList(0, Math.max(0, keys.size() - KEPT)).forEach(store::delete);
    }

    /** Ends an operation where it stands. Its worker finds out at its next write, or before it does anything drastic. */
    public void cancel(String id, String requestedBy, long now) {
        require(id);
        while (true) {
            Head head = head();
            Optional<Operation> running =
                    head.unfinished().filter(operation -> operation.id().equals(id));
            if (running.isEmpty()
                    || replace(
                            head.version(),
                            running.get().with(running.get().run().failed("Cancelled by " + requestedBy + ".", now)))) {
                return;
            }
        }
    }

    public Operation require(String id) {
        return head().operation()
                .filter(latest -> latest.id().equals(id))
                .or(() -> id.matches("[a-f0-9-]{1,64}") ? store.read(FILED + id).map(Journal::parse) : Optional.empty())
                .orElseThrow(() -> ClusterException.notFound("There is no operation " + Words.quoted(id) + "."));
    }

    /** Newest first. */
    public List<Operation> recent(int limit) {
        SortedMap<String, Operation> found = new TreeMap<>(Comparator.reverseOrder());
        head().operation().ifPresent(latest -> found.put(latest.id(), latest));
        List<String> keys = store.keys(FILED);
        for (String key : keys.subList(Math.max(0, keys.size() - limit), keys.size())) {
            store.read(key).map(Journal::parse).ifPresent(operation -> found.put(operation.id(), operation));
        }
        return found.values().stream().limit(limit).toList();
    }

    boolean replace(long version, Operation operation) {
        return store.write(LATEST, print(operation), version);
    }

    private static String print(Operation operation) {
        return MAPPER.valueToTree(operation).toString();
    }

    private static Operation parse(Store.Document document) {
        try {
            return MAPPER.readValue(document.text(), Operation.class);
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
