package dev.rowgate.core.db;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** The moment by which a request must have its answer. */
public record Deadline(long nanoTime) {
    public static Deadline after(Duration duration) {
        return new Deadline(System.nanoTime() + duration.toNanos());
    }

    public long remainingMillis() {
        return TimeUnit.NANOSECONDS.toMillis(nanoTime - System.nanoTime());
    }

    public boolean hasPassed() {
        return nanoTime - System.nanoTime() <= 0;
    }

    /** This deadline, or an earlier one. */
    public Deadline within(Duration duration) {
        return remainingMillis() < duration.toMillis() ? this : after(duration);
    }

    public void await() {
        while (!hasPassed()) {
            LockSupport.parkNanos(nanoTime - System.nanoTime());
        }
    }
}
