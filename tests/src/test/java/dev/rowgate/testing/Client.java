package dev.rowgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyRequestEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyResponseEvent;
import dev.rowgate.core.json.Json;
import dev.rowgate.local.gateway.ProxyEvents;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Sends requests to the handlers as Lambda events. In a body, a backtick stands for a double quote. */
public record Client(
        Function<APIGatewayProxyRequestEvent, APIGatewayProxyResponseEvent> handler,
        Map<String, List<String>> headers,
        String source) {
    public Client header(String name, String value) {
        Map<String, List<String>> more = new HashMap<>(headers);
        more.put(name, List.of(value));
        return new Client(handler, more, source);
    }

    public Client bearer(String token) {
        return header("Authorization", "Bearer " + token);
    }

    public Client basic(String user, String password) {
        return header(
                "Authorization",
                "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8)));
    }

    public Client from(String address) {
        return new Client(handler, headers, address);
    }

    /** Returns the token. */
    public String logon(String user, String password) {
        return basic(user, password).get("/services/admin/logon").ok().text("/token");
    }

    public Reply get(String target) {
        return send("GET", target, "");
    }

    public Reply delete(String target) {
        return send("DELETE", target, "");
    }

    public Reply put(String target, Object body) {
        return send("PUT", target, body);
    }

    public Reply post(String target, Object body) {
        return send("POST", target, body);
    }

    public Reply patch(String target, Object body) {
        return send("PATCH", target, body);
    }

    public Reply sql(String... statements) {
        return post("/tables/@sql", Json.array(List.of(statements)));
    }

    public Reply transaction(Object tasks) {
        return post("/tables/@transaction", tasks);
    }

    /** The body is bytes or a JSON node, sent as they are, or a string. */
    public Reply send(String method, String target, Object body) {
        byte[] bytes = body instanceof byte[] raw
                ? raw
                : (body instanceof String text ? text.replace('`', '"') : body.toString()).getBytes(UTF_8);
        return Reply.of(handler.apply(ProxyEvents.of(method, target, headers, bytes, source)));
    }
}
