package dev.rowgate.core.state;

import dev.rowgate.core.db.Deadline;
import java.time.Duration;

/** A span of time on two clocks, because the monotonic one may stand still while a function is frozen. */
record Lease(Deadline monotonic, long wallMillis) {
    static Lease of(Duration duration) {
        return new Lease(Deadline.after(duration), System.currentTimeMillis() + duration.toMillis());
    }

    boolean holds() {
        return !monotonic.hasPassed() && System.currentTimeMillis() < wallMillis;
    }
}
