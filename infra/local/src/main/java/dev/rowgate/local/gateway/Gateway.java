package dev.rowgate.local.gateway;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyRequestEvent;
import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyResponseEvent;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.error.Limits;
import dev.rowgate.core.json.Json;
import dev.rowgate.ego.Envelope;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;

/** Stands in for API Gateway on loopback. It only translates HTTP to events and back. */
public final class Gateway implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int HEADER_BYTES = 64 * 1024;
    /** A client that is still sending would not see the refusal, so this much of a large body is read and dropped. */
    private static final long DRAINED_BYTES = 256L * 1024 * 1024;

    private final Server server = new Server();
    private final ServerConnector connector;

    /** Takes the port at once, so that one in use is noticed before anything slow is started. 0 takes any. */
    public Gateway(int port) {
        HttpConfiguration http = new HttpConfiguration();
        // People type quotes and braces into curl. No path here leads to a file.
        http.setUriCompliance(UriCompliance.UNSAFE);
        http.setRequestHeaderSize(HEADER_BYTES);
        http.setSendServerVersion(false);
        connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(HOST);
        connector.setPort(port);
        connector.setIdleTimeout(Duration.ofMinutes(5).toMillis());
        server.addConnector(connector);
        try {
            connector.open();
        } catch (IOException | IllegalArgumentException e) {
            throw Failure.invalid("cannot listen on " + HOST + ":" + port + "; choose another port with --port");
        }
    }

    public String url() {
        return "http://" + HOST + ":" + connector.getLocalPort();
    }

    public void serve(Function<APIGatewayProxyRequestEvent, APIGatewayProxyResponseEvent> functions) {
        server.setHandler(new Handler.Abstract() {
            @Override
            public boolean handle(Request request, Response response, Callback done) throws IOException {
                try {
                    send(functions.apply(toEvent(request)), response, done);
                } catch (Failure failure) {
                    send(refusal(failure.kind().status(), failure.getMessage()), response, done);
                }
                return true;
            }
        });
        server.setErrorHandler((request, response, done) -> {
            send(refusal(response.getStatus(), protocolError(request, response.getStatus())), response, done);
            return true;
        });
        try {
            server.start();
        } catch (Exception e) {
            throw new IllegalStateException("The gateway did not start", e);
        }
    }

    @Override
    public void close() {
        try {
            server.stop();
            connector.close();
        } catch (Exception e) {
            throw new IllegalStateException("The gateway did not stop", e);
        }
    }

    private static APIGatewayProxyRequestEvent toEvent(Request request) throws IOException {
        Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        request.getHeaders()
                .forEach(field -> headers.computeIfAbsent(field.getName(), name -> new ArrayList<>())
                        .add(field.getValue()));
        headers.put("X-Forwarded-Proto", List.of("http"));
        if (request.getHttpURI().getFragment() != null) {
            throw Failure.invalid("write # as %23 in a URL");
        }
        return ProxyEvents.of(
                request.getMethod(),
                request.getHttpURI().getPathQuery(),
                headers,
                body(request),
                Request.getRemoteAddr(request));
    }

    /** One byte past the limit is enough for the function to refuse it. */
    private static byte[] body(Request request) throws IOException {
        if (request.getLength() <= 0 && !request.getHeaders().contains("Transfer-Encoding")) {
            return new byte[0];
        }
        InputStream in = Content.Source.asInputStream(request);
        byte[] body = in.readNBytes(Limits.BODY_BYTES + 1);
        long dropped = 0;
        while (body.length > Limits.BODY_BYTES && dropped < DRAINED_BYTES && in.read() >= 0) {
            dropped += 1 + in.skip(DRAINED_BYTES);
        }
        return body;
    }

    private static void send(APIGatewayProxyResponseEvent event, Response response, Callback done) {
        response.setStatus(event.getStatusCode());
        event.getHeaders().forEach(response.getHeaders()::put);
        response.write(true, ByteBuffer.wrap(ProxyEvents.body(event)), done);
    }

    private static String protocolError(Request request, int status) {
        return switch (status) {
            case HttpStatus.URI_TOO_LONG_414, HttpStatus.REQUEST_HEADER_FIELDS_TOO_LARGE_431 ->
                "the URL and headers are over the limit of 64 KB";
            case HttpStatus.INTERNAL_SERVER_ERROR_500 -> "internal error";
            default ->
                "malformed HTTP request (" + request.getAttribute(ErrorHandler.ERROR_MESSAGE)
                        + "); in a URL, write a space as %20 and % as %25";
        };
    }

    private static APIGatewayProxyResponseEvent refusal(int status, String message) {
        return new APIGatewayProxyResponseEvent()
                .withStatusCode(status)
                .withHeaders(Map.of("Content-Type", Envelope.mediaType("error")))
                .withBody(
                        Json.object().put("status", status).put("msg", message).toString());
    }
}
