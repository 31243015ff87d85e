package dev.rowgate.lambda;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.core.identity.Caller;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.http.Response;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Writes log entries as JSON, one to a line, so that no text of a caller's can forge another. */
public final class Log {
    private final Environment environment;
    private final AtomicLong sequence = new AtomicLong();

    Log(Environment environment) {
        this.environment = environment;
    }

    public void write(Call call, String loggerClass, String message, ObjectNode arguments) {
        ObjectNode entry = Json.object()
                .put(
                        "time",
                        environment
                                .clock()
                                .instant()
                                .truncatedTo(ChronoUnit.MILLIS)
                                .toString())
                .put("id", environment.settings().serverId())
                .put("seq", sequence.incrementAndGet())
                .put("session", call.session())
                .put("requestId", call.request().id())
                .put("class", loggerClass)
                .put("msg", message);
        environment.log().accept(entry.set("args", arguments).toString());
    }

    /** The query and the body are left out, since they hold the caller's data. */
    void request(Call call, Response response) {
        write(
                call,
                "server",
                "log.server.request",
                Json.object()
                        .put("method", call.request().method())
                        .put("path", call.request().rawPath())
                        .put("status", response.status())
                        .put("length", response.body().length)
                        .put("elapsed", call.elapsed())
                        .put("host", call.request().source())
                        .put("user", call.knownCaller().map(Caller::name).orElse("")));
    }

    void fault(Call call, Throwable fault) {
        StringWriter trace = new StringWriter();
        fault.printStackTrace(new PrintWriter(trace));
        write(call, "internal", "log.internal.error", Json.object().put("error", trace.toString()));
    }
}
