package dev.rowgate.cluster;

import static org.awaitility.Awaitility.await;

import dev.rowgate.cluster.server.ServerException;
import java.time.Duration;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Waiting for a condition. */
final class Waits {
    private Waits() {}

    /** Asks until the answer will do, and returns that answer. */
    static <T> T until(Supplier<T> question, Predicate<T> willDo) {
        return await().pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(3))
                .until(question::get, willDo);
    }

    /** Tries until the work no longer fails for want of a server that takes it. */
    static <T> T untilItWorks(Supplier<T> work) {
        return await().pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(1))
                .ignoreExceptionsMatching(e -> e instanceof ServerException failure && failure.isWorthRetrying())
                .until(work::get, any -> true);
    }
}
