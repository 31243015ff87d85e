package dev.rowgate.core.state;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** What has been read since Rowgate's state last changed. It is dropped whole when the state changes again. */
public final class Generation {
    /** A kind of cached value. Its name is what an administrator sees. */
    public record Cache<T>(String name, Class<T> type, Duration lifetime) {
        /** For values that only Rowgate changes. The lifetime covers an edit made by hand. */
        public Cache(String name, Class<T> type) {
            this(name, type, Duration.ofMinutes(1));
        }
    }

    private record Key(Cache<?> cache, String name) {}

    private record Entry(Object value, Lease lease) {}

    private static final int MOST_ENTRIES = 10_000;

    private final long version;
    private final Map<Key, Entry> entries = new ConcurrentHashMap<>();

    Generation(long version) {
        this.version = version;
    }

    long version() {
        return version;
    }

    /** Absence is not cached, so something new is found at once. */
    public <T> Optional<T> find(Cache<T> cache, String name, Supplier<Optional<T>> loader) {
        Key key = new Key(cache, name);
        Entry entry = entries.get(key);
        if (entry != null && entry.lease().holds()) {
            return Optional.of(cache.type().cast(entry.value()));
        }
        Lease lease = Lease.of(cache.lifetime());
        Optional<T> loaded = loader.get();
        if (entries.size() >= MOST_ENTRIES) {
            entries.clear();
        }
        loaded.ifPresent(value -> entries.put(key, new Entry(value, lease)));
        return loaded;
    }

    /** How many values of each kind there are. */
    public Map<String, Long> sizes() {
        return entries.keySet().stream()
                .collect(Collectors.groupingBy(key -> key.cache().name(), TreeMap::new, Collectors.counting()));
    }

    public <T> T get(Cache<T> cache, String name, Supplier<T> loader) {
        return find(cache, name, () -> Optional.of(loader.get())).orElseThrow();
    }
}
