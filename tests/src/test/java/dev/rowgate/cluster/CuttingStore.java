package dev.rowgate.cluster;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.journal.Run;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.store.Store;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A store that cuts the worker off at the worst moment of every step: when the step has acted, and the journal does
 * not yet say so. Every step of every test is therefore resumed by another worker, and runs twice.
 */
final class CuttingStore implements Store {
    /** Stands for the end of a Lambda invocation. */
    static final class CutOff extends RuntimeException {}

    private final Store real;
    private final Set<String> cut = ConcurrentHashMap.newKeySet();
    private final AtomicLong skippedSeconds = new AtomicLong();

    CuttingStore(Store real) {
        this.real = real;
    }

    /** Real time, plus the leases that were not waited out. */
    Clock clock() {
        return ((InstantSource) () -> Instant.now().plusSeconds(skippedSeconds.get())).withZone(ZoneOffset.UTC);
    }

    @Override
    public boolean write(String key, String text, long expectedVersion) {
        if (key.equals("latest")) {
            JsonNode operation = Json.parseObject(text);
            int done = operation.at("/run/done").asInt();
            if (done > 0 && cut.add(operation.path("id").asText() + done)) {
                skippedSeconds.addAndGet(Run.LEASE.toSeconds() + 1);
                throw new CutOff();
            }
        }
        return real.write(key, text, expectedVersion);
    }

    @Override
    public Optional<Document> read(String key) {
        return real.read(key);
    }

    @Override
    public List<String> keys(String prefix) {
        return real.keys(prefix);
    }

    @Override
    public void delete(String key) {
        real.delete(key);
    }
}
