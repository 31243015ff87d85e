package dev.rowgate.core.state;

import java.util.function.Supplier;

/** Hears what the engine does for one request. The detail is worked out only if its logger is on. */
public interface Observer {
    void note(Logger logger, String event, Supplier<String> detail);
}
