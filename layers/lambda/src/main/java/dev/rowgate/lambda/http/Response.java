package dev.rowgate.lambda.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyResponseEvent;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;

/** An HTTP response. */
public record Response(int status, Map<String, String> headers, byte[] body) {
    /** The event is JSON too, and escaping a larger body could take it past Lambda's 6 MB. Base64 cannot. */
    private static final int LARGEST_PLAIN_BODY = 1024 * 1024;

    public static Response empty(int status) {
        return new Response(status, Map.of(), new byte[0]);
    }

    public static Response of(int status, String contentType, byte[] body) {
        return new Response(status, Map.of("Content-Type", contentType), body);
    }

    public static Response json(int status, String contentType, JsonNode body) {
        return of(status, contentType, body.toString().getBytes(UTF_8));
    }

    public Response with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Response(status, more, body);
    }

    public APIGatewayProxyResponseEvent toEvent() {
        String type = headers.getOrDefault("Content-Type", "text/plain");
        boolean plain = body.length <= LARGEST_PLAIN_BODY && (type.endsWith("json") || body.length == 0);
        Map<String, String> all = new HashMap<>(headers);
        all.put("X-Content-Type-Options", "nosniff");
        all.putIfAbsent("Cache-Control", "no-store");
        return new APIGatewayProxyResponseEvent()
                .withStatusCode(status)
                .withHeaders(all)
                .withIsBase64Encoded(!plain)
                .withBody(plain ? new String(body, UTF_8) : Base64.getEncoder().encodeToString(body));
    }
}
