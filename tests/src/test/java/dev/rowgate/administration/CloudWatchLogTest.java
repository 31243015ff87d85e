package dev.rowgate.administration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.rowgate.admin.log.CloudWatchLog;
import dev.rowgate.admin.log.LogFilter;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.http.Query;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.cloudwatchlogs.CloudWatchLogsClient;

/** The real SDK, against a stand-in on loopback that answers FilterLogEvents one event a page. */
class CloudWatchLogTest {
    private static final Instant NOW = Instant.parse("2024-06-15T12:00:00Z");
    private static final List<Long> MINUTES_AGO = List.of(100_000L, 60L, 8L, 1L, 0L);

    private final List<JsonNode> requests = new CopyOnWriteArrayList<>();
    private HttpServer server;
    private CloudWatchLog log;

    @BeforeEach
    void start() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::answer);
        server.start();
        CloudWatchLogsClient client = CloudWatchLogsClient.builder()
                .endpointOverride(
                        URI.create("http://127.0.0.1:" + server.getAddress().getPort()))
                .region(Region.EU_NORTH_1)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create("test", "test")))
                .build();
        log = new CloudWatchLog("api", () -> client);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    @Test
    void aTailReadsOnlyAsFarBackAsItMust() {
        assertThat(sessions("tail", "3")).containsExactly(8L, 1L, 0L);
        assertThat(requests).allSatisfy(request -> {
            assertThat(request.path("logGroupName").asText()).isEqualTo("api");
            assertThat(Instant.ofEpochMilli(request.path("startTime").asLong()))
                    .isAfter(NOW.minus(Duration.ofHours(1)));
        });
    }

    @Test
    void noEntryIsLostOrRepeatedBetweenWindowsAndPages() {
        assertThat(sessions("tail", "99")).isEqualTo(MINUTES_AGO);
        assertThat(sessions("since", "2h")).containsExactly(60L, 8L, 1L, 0L);
    }

    private List<Long> sessions(String parameter, String value) {
        LogFilter filter = LogFilter.of(new Query(Map.of(parameter, List.of(value))), NOW);
        return filter.read(log, Deadline.after(Duration.ofMinutes(1))).stream()
                .map(entry -> entry.path("session").asLong())
                .toList();
    }

    private void answer(HttpExchange exchange) throws IOException {
        JsonNode request = Json.parseBody(exchange.getRequestBody().readAllBytes());
        requests.add(request);
        int page = request.path("nextToken").asInt();
        ObjectNode reply = Json.object();
        MINUTES_AGO.stream()
                .map(minutes -> Map.entry(minutes, NOW.minus(Duration.ofMinutes(minutes))))
                .filter(event -> event.getValue().toEpochMilli()
                                >= request.path("startTime").asLong()
                        && event.getValue().toEpochMilli()
                                <= request.path("endTime").asLong())
                .skip(page)
                .findFirst()
                .ifPresent(event -> reply.put("nextToken", "" + (page + 1))
                        .putArray("events")
                        .addObject()
                        .put(
                                "message",
                                Json.object()
                                                .put("time", event.getValue().toString())
                                                .put("session", event.getKey()) + "\n"));
        byte[] body = reply.toString().getBytes(UTF_8);
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }
}
