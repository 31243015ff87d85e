package dev.rowgate.lambda;

import dev.rowgate.lambda.http.PathPattern;
import dev.rowgate.lambda.http.Response;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Some methods on a path, and what serves them. It needs credentials unless it says otherwise. */
public record Endpoint(
        List<String> methods,
        PathPattern path,
        Set<String> parameters,
        Audience audience,
        Function<Call, Response> handler) {
    public enum Audience {
        AUTHENTICATED,
        /** Also the first administrator while no database answers. */
        AUTHENTICATED_EVEN_IN_OUTAGE,
        ANYONE,
        /** Anyone, and so often that it is not logged. */
        MONITORS
    }

    /** For {@link #taking}, where the names are not known beforehand. */
    public static final String ANY_PARAMETER = "*";

    /** {@code route} is such as {@code GET,POST /tables/{table}}. */
    public static Endpoint of(String route, Function<Call, Response> handler) {
        String[] parts = route.split(" ");
        return new Endpoint(
                List.of(parts[0].split(",")), PathPattern.of(parts[1]), Set.of(), Audience.AUTHENTICATED, handler);
    }

    /** The query parameters that it understands. */
    public Endpoint taking(String... names) {
        return new Endpoint(methods, path, Set.of(names), audience, handler);
    }

    public Endpoint openTo(Audience wider) {
        return new Endpoint(methods, path, parameters, wider, handler);
    }

    /** Each endpoint for the default database, and again below a data source name. */
    public static List<Endpoint> alsoBelowDsn(Endpoint... endpoints) {
        return Stream.of(endpoints)
                .flatMap(each -> Stream.of(
                        each,
                        new Endpoint(
                                each.methods,
                                PathPattern.of("/dsns/{dsn}" + each.path),
                                each.parameters,
                                each.audience,
                                each.handler)))
                .toList();
    }
}
