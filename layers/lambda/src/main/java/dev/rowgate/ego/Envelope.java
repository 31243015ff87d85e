package dev.rowgate.ego;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.Call;
import dev.rowgate.lambda.Settings;
import dev.rowgate.lambda.http.Percent;
import dev.rowgate.lambda.http.Response;
import java.util.List;

/** Ego's replies. Each carries {@code server}, {@code status} and {@code msg} beside its own fields. */
public final class Envelope {
    private Envelope() {}

    public static String mediaType(String kind) {
        return "application/vnd.ego." + kind + "+json";
    }

    public static Response ok(Call call, String kind, ObjectNode fields) {
        return of(call, 200, mediaType(kind), "", fields);
    }

    /** For the replies that have no media type of their own. */
    public static Response plain(Call call, ObjectNode fields) {
        return of(call, 200, "application/json", "", fields);
    }

    public static Response count(Call call, long count) {
        return ok(call, "rowcount", Json.object().put("count", count).put("elapsed", call.elapsed()));
    }

    /** A 201. Behind a stage a bare path would lead nowhere, so there the location is the whole URL. */
    public static Response created(Call call, String kind, ObjectNode fields, List<String> path) {
        String encoded = Percent.path(path);
        return of(call, 201, mediaType(kind), "", fields)
                .with(
                        "Location",
                        call.request().prefix().isEmpty()
                                ? encoded
                                : call.request().url(encoded));
    }

    public static Response error(Call call, int status, String message, ObjectNode details) {
        return of(call, status, mediaType("error"), message, details);
    }

    public static Response of(Call call, int status, String mediaType, String message, ObjectNode fields) {
        ObjectNode body = Json.object();
        body.set("server", server(call));
        body.setAll(fields);
        return Response.json(status, mediaType, body.put("status", status).put("msg", message));
    }

    /** Ego can keep a transaction open between requests. A function cannot: the next may reach another instance. */
    public static Failure noOpenTransactions() {
        return new Failure(
                Failure.Kind.UNSUPPORTED,
                "a transaction cannot stay open between requests; send all its tasks to @transaction");
    }

    static ObjectNode server(Call call) {
        Settings settings = call.environment().settings();
        return Json.object()
                .put("api", 1)
                .put("name", settings.serverName())
                .put("id", settings.serverId())
                .put("session", call.session());
    }
}
