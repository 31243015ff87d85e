package dev.rowgate.core.state;

import dev.rowgate.core.error.Failure;
import java.util.stream.Stream;

/** The classes of log entry, by Ego's names. Those for Ego's compiler can be switched, but have nothing to say. */
public enum Logger {
    AI,
    APP,
    ASSET,
    AUTH,
    BYTECODE,
    CACHE,
    CHILD,
    CLI,
    COMPILER,
    DB,
    DEBUG,
    GOROUTINE,
    INFO,
    INTERNAL,
    OPTIMIZER,
    PACKAGES,
    RESOURCES,
    REST,
    ROUTE,
    SERVER,
    SERVICES,
    SQL,
    STATS,
    SYMBOLS,
    TABLES,
    TOKENIZER,
    TRACE,
    USER,
    VALID;

    public static Logger named(String name) {
        return Stream.of(values())
                .filter(logger -> logger.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> Failure.invalid("invalid logger name: " + Failure.excerpt(name)));
    }
}
