package dev.rowgate.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyRequestEvent;
import com.amazonaws.services.lambda.runtime.serialization.events.LambdaEventSerializers;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.lambda.http.PathPattern;
import dev.rowgate.lambda.http.Routes;
import dev.rowgate.local.gateway.LocalContext;
import dev.rowgate.local.up.SqlFile;
import dev.rowgate.local.up.SqlFileLoader;
import dev.rowgate.sandbox.Folders;
import dev.rowgate.testing.ApiTest;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.TestMysql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Replays {@code events/}, read as the Lambda runtime reads them, against the demo shop. */
class SampleEventsTest extends ApiTest {
    private static final String SAMPLE_PASSWORD = "sample-password";
    private static final Map<String, String> EXPECTED = Map.of(
            "logon/get-basic.json",
            "\"identity\":\"admin\"",
            "logon/post-password.json",
            "\"identity\":\"admin\"",
            "tables/list.json",
            "\"name\":\"products\"",
            "tables/read-rows.json",
            "\"rows\":[{\"id\":2,\"name\":\"Rowlock\"",
            "tables/upsert-row.json",
            "\"count\":1",
            "transactions/place-order.json",
            "\"count\":2",
            "transactions/sql.json",
            "{\"products\":4}",
            "entities/openapi.json",
            "\"openapi\":\"3.0.3\"",
            "admin/heartbeat.json",
            "",
            "admin/up.json",
            "\"since\"");

    static Stream<Arguments> events() {
        return Stream.of(
                        Routes.FunctionName.LOGON,
                        Routes.FunctionName.TABLES,
                        Routes.FunctionName.TRANSACTIONS,
                        Routes.FunctionName.ENTITIES,
                        Routes.FunctionName.ADMIN)
                .flatMap(function ->
                        Folders.list(TestMysql.ROOT.resolve("events").resolve(function.id()), "*.json").stream()
                                .map(file -> Arguments.of(function, file)));
    }

    @ParameterizedTest
    @MethodSource("events")
    void eachEventIsAnsweredByItsFunction(Routes.FunctionName function, Path file) throws IOException {
        new SqlFileLoader(TestMysql.get().address(), TestMysql.get().administrator(), api.database, line -> {})
                .load(SqlFile.demo());
        String json = Files.readString(file)
                .replace(basic(SAMPLE_PASSWORD), basic(TestMysql.ADMIN_PASSWORD))
                .replace(SAMPLE_PASSWORD, TestMysql.ADMIN_PASSWORD);
        APIGatewayProxyRequestEvent event = LambdaEventSerializers.serializerFor(
                        APIGatewayProxyRequestEvent.class, getClass().getClassLoader())
                .fromJson(json);

        assertThat(Routes.find(event.getPath()))
                .isEqualTo(new Routes.Route(PathPattern.of(event.getResource()), function));
        Reply reply = Reply.of(api.functions
                .get(function)
                .handleRequest(event, new LocalContext(function.id(), Deadline.after(Duration.ofSeconds(29)))));
        assertThat(reply.ok().body()).contains(EXPECTED.get(function.id() + "/" + file.getFileName()));
    }

    private static String basic(String password) {
        return Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
    }
}
