package dev.rowgate.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyResponseEvent;
import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.core.error.Failure;
import dev.rowgate.core.json.Json;
import dev.rowgate.local.gateway.ProxyEvents;
import java.util.List;
import java.util.Map;

/** A handler's answer, with the checks that most tests make of one. */
public record Reply(int status, Map<String, String> headers, String body) {
    public static Reply of(APIGatewayProxyResponseEvent event) {
        return new Reply(event.getStatusCode(), event.getHeaders(), new String(ProxyEvents.body(event), UTF_8));
    }

    /** JSON as a test writes it, with backticks for double quotes. */
    public static JsonNode json(String text) {
        return Json.parse(text.replace('`', '"'));
    }

    public JsonNode json() {
        return Json.parse(body);
    }

    public JsonNode at(String pointer) {
        return json().at(pointer);
    }

    public String text(String pointer) {
        return at(pointer).asText();
    }

    public Reply ok() {
        return is(200);
    }

    public Reply is(int expected) {
        assertThat(status)
                .as(() -> body.substring(0, Math.min(600, body.length())))
                .isEqualTo(expected);
        return this;
    }

    public Reply counts(long expected) {
        assertThat(ok().at("/count").asLong(-1)).as(() -> Failure.excerpt(body)).isEqualTo(expected);
        return this;
    }

    /** The JSON at the pointer is this, to the digit. */
    public Reply has(String pointer, String expected) {
        assertThat(at(pointer).toString())
                .as(() -> pointer + " of " + Failure.excerpt(body))
                .isEqualTo(json(expected).toString());
        return this;
    }

    /** An error in Ego's envelope, whose message holds each of the parts. */
    public Reply refused(int expected, String... parts) {
        is(expected);
        assertThat(headers).containsEntry("Content-Type", "application/vnd.ego.error+json");
        assertThat(at("/status").asInt()).isEqualTo(expected);
        assertThat(text("/msg")).isNotEmpty();
        for (String part : parts) {
            assertThat(text("/msg")).contains(part);
        }
        return this;
    }

    /** One field of each row of a rowset. */
    public List<String> column(String name) {
        return each("/rows", name);
    }

    public List<String> each(String pointer, String field) {
        return ok().at(pointer)
                .valueStream()
                .map(item -> item.path(field).asText())
                .toList();
    }
}
