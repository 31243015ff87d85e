package dev.rowgate.admin;

import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.service.Service;
import dev.rowgate.core.state.Generation;
import dev.rowgate.core.state.Preferences;
import dev.rowgate.core.state.State;
import dev.rowgate.lambda.Call;
import java.time.Clock;
import java.time.Duration;

/** This instance's caches of services and assets. They go with the rest whenever Rowgate's state changes. */
record Caches(Preferences preferences, BoundedCache<Service> services, BoundedCache<byte[]> assets) {
    private static final Generation.Cache<Caches> HOLDER = new Generation.Cache<>("", Caches.class, Duration.ofDays(1));

    static Caches of(Call call) {
        return within(call, call.deadline());
    }

    static Caches within(Call call, Deadline deadline) {
        State state = call.services().state();
        return state.current(deadline).get(HOLDER, "", () -> {
            Preferences preferences = Preferences.current(state, deadline);
            Clock clock = call.environment().clock();
            return new Caches(
                    preferences,
                    new BoundedCache<>(preferences.serviceCacheItems(), service -> 1, clock),
                    new BoundedCache<>(preferences.assetCacheBytes(), bytes -> bytes.length, clock));
        });
    }
}
