package dev.rowgate.admin;

import java.time.Clock;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** Keeps the most recently used values, up to a total weight. */
final class BoundedCache<T> {
    record Item<T>(String name, T value, Instant lastUsed, long uses) {}

    private final Map<String, Item<T>> leastRecentFirst = new LinkedHashMap<>();
    private final long capacity;
    private final ToIntFunction<T> weigh;
    private final Clock clock;

    BoundedCache(long capacity, ToIntFunction<T> weigh, Clock clock) {
        this.capacity = capacity;
        this.weigh = weigh;
        this.clock = clock;
    }

    T get(String name, Supplier<T> loader) {
        return use(name, find(name).orElseGet(loader));
    }

    synchronized List<Item<T>> items() {
        return List.copyOf(leastRecentFirst.values());
    }

    private synchronized Optional<T> find(String name) {
        return Optional.ofNullable(leastRecentFirst.get(name)).map(Item::value);
    }

    private synchronized T use(String name, T value) {
        Item<T> before = leastRecentFirst.remove(name);
        if (weigh.applyAsInt(value) <= capacity) {
            leastRecentFirst.put(
                    name, new Item<>(name, value, clock.instant(), before == null ? 1 : before.uses() + 1));
        }
        long weight = leastRecentFirst.values().stream()
                .mapToLong(item -> weigh.applyAsInt(item.value()))
                .sum();
        for (Iterator<Item<T>> oldest = leastRecentFirst.values().iterator(); weight > capacity; oldest.remove()) {
            weight -= weigh.applyAsInt(oldest.next().value());
        }
        return value;
    }
}
