package dev.rowgate.admin;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.identity.Permission;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.state.Logger;
import dev.rowgate.core.state.Preferences;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/** {@code /admin/caches}. A report is of the instance that answers; a flush or a new size holds on all of them. */
final class CacheRoutes {
    private static final Set<String> CLASSES = Set.of(
            "all",
            "asset",
            "service",
            "user",
            "password",
            "token",
            "revocation",
            "grant",
            "dsn",
            "policy",
            "schema",
            "routine",
            "entity",
            "setting");
    private static final int MOST_SERVICES = 10_000;
    private static final int MOST_ASSET_BYTES = 64 * 1024 * 1024;

    private record Entry(String name, String kind, Instant last, long count, int size) {}

    private CacheRoutes() {}

    static List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of("GET /admin/caches", CacheRoutes::report).taking("order-by"),
                Endpoint.of("POST,PUT /admin/caches", CacheRoutes::resize),
                Endpoint.of("DELETE /admin/caches", CacheRoutes::flush).taking("class"));
    }

    private static Response resize(Call call) {
        call.caller().require(Permission.SERVER_ADMIN);
        Members body = new Members(
                call.request().json(),
                "the body",
                "limit",
                "serviceSize",
                "assetSize",
                "serviceCount",
                "assetCount",
                "items",
                "entries",
                "host",
                "id",
                "server",
                "status",
                "msg");
        Optional<Integer> services =
                body.integer("limit", 0, MOST_SERVICES).or(() -> body.integer("serviceSize", 0, MOST_SERVICES));
        // Ego's client sends its whole structure, with 0 for what it does not mean to set.
        Optional<Integer> assets = body.integer("assetSize", 0, MOST_ASSET_BYTES)
                .filter(size -> size > 0 || body.get("serviceSize").isEmpty());
        Preferences.change(
                call.services().state(),
                call.deadline(),
                old -> new Preferences(
                        old.loggers(),
                        old.logsKept(),
                        services.orElse(old.serviceCacheItems()),
                        assets.orElse(old.assetCacheBytes())));
        return report(call);
    }

    /** Whatever classes are named, all go: that is the one signal which reaches every instance. */
    private static Response flush(Call call) {
        call.caller().require(Permission.SERVER_ADMIN);
        for (String name : call.query().list("class")) {
            String folded = name.toLowerCase(Locale.ROOT);
            if (!CLASSES.contains(folded) && !CLASSES.contains(folded.replaceFirst("s$", ""))) {
                throw Failure.invalid("invalid cache class: " + Failure.excerpt(name) + " (expected one of "
                        + new TreeSet<>(CLASSES) + ")");
            }
        }
        call.services().state().invalidate(call.deadline());
        call.note(Logger.CACHE, "log.cache.flush", () -> "by " + call.caller().name());
        return report(call);
    }

    private static Response report(Call call) {
        call.caller().require(Permission.SERVER_ADMIN);
        Comparator<Entry> order = order(call.query().text("order-by").orElse("name"));
        Caches caches = Caches.of(call);
        List<Entry> services = entries(
                caches.services(),
                "service",
                service -> service.toJson().toString().length());
        List<Entry> assets = entries(caches.assets(), "asset", bytes -> bytes.length);
        ObjectNode reply = Json.object()
                .put("host", call.environment().settings().serverName())
                .put("id", call.environment().settings().serverId())
                .put("serviceCount", services.size())
                .put("serviceSize", caches.preferences().serviceCacheItems())
                .put("assetCount", assets.size())
                .put("assetSize", caches.preferences().assetCacheBytes());
        ArrayNode items = reply.putArray("items");
        Stream.concat(services.stream(), assets.stream())
                .sorted(order)
                .forEach(entry -> items.addObject()
                        .put("name", entry.name())
                        .put("last", entry.last().toString())
                        .put("class", entry.kind())
                        .put("count", entry.count())
                        .put("size", entry.size()));
        // Only counted, since the names of these are tokens and the like.
        ObjectNode others = reply.putObject("entries");
        call.services().state().current(call.deadline()).sizes().forEach(others::put);
        others.remove("");
        return Envelope.ok(call, "cache", reply);
    }

    private static <T> List<Entry> entries(BoundedCache<T> cache, String kind, Function<T, Integer> size) {
        return cache.items().stream()
                .map(item -> new Entry(item.name(), kind, item.lastUsed(), item.uses(), size.apply(item.value())))
                .toList();
    }

    private static Comparator<Entry> order(String field) {
        return switch (field.toLowerCase(Locale.ROOT)) {
            case "name" -> Comparator.comparing(Entry::name);
            case "class" -> Comparator.comparing(Entry::kind).thenComparing(Entry::name);
            case "count" -> Comparator.comparing(Entry::count).reversed();
            case "time" -> Comparator.comparing(Entry::last).reversed();
            default -> throw Failure.invalid("order-by must be name, class, count or time: " + Failure.excerpt(field));
        };
    }
}
