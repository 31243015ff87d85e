package dev.rowgate.local.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyRequestEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyResponseEvent;
import dev.rowgate.lambda.http.PathPattern;
import dev.rowgate.lambda.http.Percent;
import dev.rowgate.lambda.http.Routes;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** Builds the event that a REST API's proxy integration would send for an HTTP request. */
public final class ProxyEvents {
    private ProxyEvents() {}

    /** {@code target} is the path and query as they were on the wire. */
    public static APIGatewayProxyRequestEvent of(
            String method, String target, Map<String, List<String>> headers, byte[] body, String sourceAddress) {
        int mark = target.indexOf('?');
        String path = mark < 0 ? target : target.substring(0, mark);
        Map<String, List<String>> query = mark < 0 ? Map.of() : parseQuery(target.substring(mark + 1));
        Routes.Route route = Routes.find(path);
        ThreadLocalRandom random = ThreadLocalRandom.current();
        APIGatewayProxyRequestEvent.ProxyRequestContext context = new APIGatewayProxyRequestEvent.ProxyRequestContext()
                .withRequestId(new UUID(random.nextLong(), random.nextLong()).toString())
                .withHttpMethod(method)
                .withPath(path)
                .withIdentity(new APIGatewayProxyRequestEvent.RequestIdentity().withSourceIp(sourceAddress));
        return new APIGatewayProxyRequestEvent()
                .withResource(route.path().toString())
                .withPath(path)
                .withPathParameters(route.path().match(PathPattern.split(path)).orElseThrow())
                .withHttpMethod(method)
                .withHeaders(lastValues(headers))
                .withMultiValueHeaders(headers)
                .withQueryStringParameters(query.isEmpty() ? null : lastValues(query))
                .withMultiValueQueryStringParameters(query.isEmpty() ? null : query)
                .withRequestContext(context)
                .withIsBase64Encoded(body.length > 0)
                .withBody(body.length > 0 ? Base64.getEncoder().encodeToString(body) : null);
    }

    public static byte[] body(APIGatewayProxyResponseEvent response) {
        String body = requireNonNullElse(response.getBody(), "");
        return Boolean.TRUE.equals(response.getIsBase64Encoded())
                ? Base64.getDecoder().decode(body)
                : body.getBytes(UTF_8);
    }

    private static Map<String, List<String>> parseQuery(String query) {
        Map<String, List<String>> parameters = new LinkedHashMap<>();
        for (String pair : query.replace('+', ' ').split("&")) {
            if (!pair.isEmpty()) {
                String[] parts = pair.split("=", 2);
                parameters
                        .computeIfAbsent(Percent.decode(parts[0]), name -> new ArrayList<>())
                        .add(parts.length == 2 ? Percent.decode(parts[1]) : "");
            }
        }
        return parameters;
    }

    private static Map<String, String> lastValues(Map<String, List<String>> all) {
        Map<String, String> last = new LinkedHashMap<>();
        all.forEach((name, values) -> last.put(name, values.get(values.size() - 1)));
        return last;
    }
}
