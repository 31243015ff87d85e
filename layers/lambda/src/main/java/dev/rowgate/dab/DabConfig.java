package dev.rowgate.dab;

import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.core.json.Members;
import dev.rowgate.core.publish.Publications;
import dev.rowgate.core.state.Generation;
import dev.rowgate.core.state.State;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Settings;
import dev.rowgate.lambda.http.PathPattern;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The configuration that is in force. */
public record DabConfig(boolean enabled, boolean strictBodies, Paging paging, Callers callers, List<Entity> entities) {
    public record Paging(int defaultSize, int maxSize, boolean relativeLinks) {}

    /** Whose credentials count. */
    public enum Callers {
        ANYONE_KNOWN,
        ONLY_THE_OUTSIDE_ISSUERS,
        NOBODYS
    }

    public static final String DOCUMENT = "entities";

    private static final Generation.Cache<DabConfig> CACHE = new Generation.Cache<>("entity", DabConfig.class);
    private static final int DEFAULT_PAGE = 100;
    private static final int DEFAULT_MAX_PAGE = 100_000;

    /** With nothing published, one that has no entities. */
    public static DabConfig current(Call call) {
        State state = call.services().state();
        return state.current(call.deadline())
                .get(
                        CACHE,
                        "",
                        () -> parse(
                                new Publications(state, call.deadline())
                                        .find(DOCUMENT)
                                        .orElseGet(() -> Json.object().set("entities", Json.object())),
                                call.environment().settings()));
    }

    public static DabConfig parse(JsonNode json, Settings settings) {
        Members file = new Members(json, "the configuration", "runtime", "entities");
        Members runtime = section(file, "runtime", "rest", "pagination", "host");
        Members rest = section(runtime, "rest", "enabled", "path", "request-body-strict");
        if (!PathPattern.split(rest.text("path").orElse("/api")).equals(List.of("api"))) {
            throw Failure.invalid("runtime.rest.path must be /api");
        }
        List<Entity> entities = new ArrayList<>();
        for (Map.Entry<String, JsonNode> entry : file.object("entities")
                .orElseThrow(() -> file.missing("entities"))
                .properties()) {
            about(entry.getKey(), () -> {
                Entity entity = new Entity(entry.getKey(), entry.getValue(), settings.defaultDatabase());
                if (entity.path().isPresent()
                        && entities.stream().anyMatch(other -> other.path().equals(entity.path()))) {
                    throw Failure.invalid("rest.path is that of another entity");
                }
                entities.add(entity);
            });
        }
        return new DabConfig(
                rest.flag("enabled").orElse(true),
                rest.flag("request-body-strict").orElse(true),
                paging(section(runtime, "pagination", "default-page-size", "max-page-size", "next-link-relative")),
                callers(section(runtime, "host", "cors", "authentication"), settings),
                entities);
    }

    public void check(Publications.Schema schema) {
        entities.forEach(entity -> about(entity.object().name(), () -> entity.check(schema)));
    }

    /** The entity with the longest path that the segments start with. */
    public Optional<Entity> entityAt(List<String> segments) {
        return entities.stream()
                .filter(entity -> entity.path()
                        .filter(path -> Collections.indexOfSubList(segments, path) == 0)
                        .isPresent())
                .max(Comparator.comparing(entity -> entity.path().orElseThrow().size()));
    }

    /** In both settings, -1 stands for the most that is allowed. */
    private static Paging paging(Members pagination) {
        int max = pagination
                .integer("max-page-size", -1, Integer.MAX_VALUE)
                .map(size -> size < 0 ? Integer.MAX_VALUE : size)
                .orElse(DEFAULT_MAX_PAGE);
        int usual = pagination
                .integer("default-page-size", -1, max)
                .map(size -> size < 0 ? max : size)
                .orElse(Math.min(DEFAULT_PAGE, max));
        if (usual == 0) {
            throw Failure.invalid("runtime.pagination: a page size cannot be 0");
        }
        return new Paging(usual, max, pagination.flag("next-link-relative").orElse(false));
    }

    private static Callers callers(Members host, Settings settings) {
        if (!section(host, "cors", "origins", "allow-credentials")
                .texts("origins")
                .isEmpty()) {
            throw Failure.invalid("runtime.host.cors.origins cannot be honoured; CORS is a setting of the deployment");
        }
        Members authentication = section(host, "authentication", "provider", "jwt");
        Members jwt = section(authentication, "jwt", "issuer", "audience");
        String provider = authentication.text("provider").orElse("AppService").toLowerCase(Locale.ROOT);
        if (jwt.text("issuer").isPresent()
                || jwt.text("audience").isPresent()
                || provider.matches("entraid|azuread|custom|jwt")) {
            if (jwt.text("issuer").isEmpty()
                    || !jwt.text("issuer").equals(settings.get(Settings.OIDC_ISSUER))
                    || !jwt.text("audience").equals(settings.get(Settings.OIDC_AUDIENCE))) {
                throw Failure.invalid(
                        "runtime.host.authentication.jwt cannot be honoured: its issuer and audience must be this deployment's "
                                + Settings.OIDC_ISSUER + " and " + Settings.OIDC_AUDIENCE);
            }
            return Callers.ONLY_THE_OUTSIDE_ISSUERS;
        }
        return switch (provider) {
            // These leave logon to whatever hosts the API, and that is now Rowgate.
            case "appservice", "staticwebapps" -> Callers.ANYONE_KNOWN;
            case "unauthenticated" -> Callers.NOBODYS;
            default ->
                throw Failure.invalid(
                        "runtime.host.authentication.provider cannot be honoured: " + Failure.excerpt(provider));
        };
    }

    private static Members section(Members parent, String name, String... known) {
        return new Members(parent.object(name).orElseGet(Json::object), name, known);
    }

    private static void about(String entity, Runnable work) {
        try {
            work.run();
        } catch (Failure failure) {
            throw failure.in("entity " + Failure.excerpt(entity));
        }
    }
}
