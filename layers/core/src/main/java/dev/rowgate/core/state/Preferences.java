package dev.rowgate.core.state;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.db.Session;
import dev.rowgate.core.json.Json;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The settings that an administrator changes while Rowgate runs. Every instance follows them. */
public record Preferences(Set<Logger> loggers, int logsKept, int serviceCacheItems, int assetCacheBytes) {
    public static final Preferences DEFAULTS =
            new Preferences(EnumSet.of(Logger.SERVER, Logger.INTERNAL), 3, 20, 1024 * 1024);

    private static final String KEY = "preferences";
    private static final Generation.Cache<Preferences> CACHE = new Generation.Cache<>("setting", Preferences.class);

    public static Preferences current(State state, Deadline deadline) {
        return state.current(deadline).get(CACHE, KEY, () -> state.read(deadline, Preferences::read));
    }

    public static Preferences change(State state, Deadline deadline, UnaryOperator<Preferences> edit) {
        return state.change(deadline, session -> {
            Preferences changed = edit.apply(read(session));
            ObjectNode json = Json.object()
                    .put("logsKept", changed.logsKept)
                    .put("serviceCacheItems", changed.serviceCacheItems)
                    .put("assetCacheBytes", changed.assetCacheBytes);
            Documents.SETTING.save(
                    session,
                    KEY,
                    json.set(
                            "loggers",
                            Json.array(
                                    changed.loggers.stream().map(Logger::name).toList())));
            return changed;
        });
    }

    private static Preferences read(Session session) {
        return Documents.SETTING
                .find(session, KEY)
                .map(json -> new Preferences(
                        json.path("loggers")
                                .valueStream()
                                .map(name -> Logger.valueOf(name.asText()))
                                .collect(Collectors.toSet()),
                        json.path("logsKept").asInt(),
                        json.path("serviceCacheItems").asInt(),
                        json.path("assetCacheBytes").asInt()))
                .orElse(DEFAULTS);
    }
}
