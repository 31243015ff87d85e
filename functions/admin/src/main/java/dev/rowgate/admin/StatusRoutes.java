package dev.rowgate.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.rowgate.core.json.Json;
import dev.rowgate.ego.Envelope;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Endpoint;
import dev.rowgate.lambda.http.Response;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Says that the API is up. Neither route touches the database. */
record StatusRoutes(Instant since) {
    private static final String VERSION = "0.1.0";

    List<Endpoint> endpoints() {
        return List.of(
                Endpoint.of("GET /admin/heartbeat", call -> Response.empty(200)).openTo(Endpoint.Audience.MONITORS),
                Endpoint.of("GET /services/up", this::up).openTo(Endpoint.Audience.ANYONE));
    }

    private Response up(Call call) {
        String started = since.truncatedTo(ChronoUnit.SECONDS).toString();
        String accept = call.request().header("Accept").orElse("");
        if (accept.contains("text") && !accept.contains("json") && !accept.contains("*/*")) {
            String text = "Rowgate " + VERSION + " is up since " + started + "\n";
            return Response.of(200, "text/plain; charset=utf-8", text.getBytes(UTF_8));
        }
        return Envelope.plain(
                call,
                Json.object()
                        .put("version", VERSION)
                        .put("pid", ProcessHandle.current().pid())
                        .put("since", started));
    }
}
