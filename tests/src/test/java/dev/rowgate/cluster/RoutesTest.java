package dev.rowgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.amazonaws.services.lambda.runtime.events.APIGatewayProxyRequestEvent;
import com.amazonaws.services.lambda.runtime.serialization.events.LambdaEventSerializers;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.model.Words;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.clusterfunction.CheckFunction;
import dev.rowgate.clusterfunction.ClusterFunction;
import dev.rowgate.clusterfunction.ClusterServices;
import dev.rowgate.clusterfunction.WorkerFunction;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.Settings;
import dev.rowgate.local.gateway.Functions;
import dev.rowgate.sandbox.MysqlServer;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import dev.rowgate.testing.TestMysql;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The HTTP side of the cluster function, its sample events, and the data functions behind Router. */
class RoutesTest extends SharedCluster {
    private final Api api = OPERATOR.api();

    @Test
    void everyRouteNeedsCredentials() {
        Stream.of("status", "describe", "options", "routers", "operations", "operations/1")
                .forEach(path -> api.anonymous().get("/cluster/" + path).refused(403, "Authorization"));
        api.anonymous()
                .basic("admin", "wrong")
                .post("/cluster/operations", "{`operation`: `pauseHealing`}")
                .refused(403);

        api.anonymous().basic("admin", Api.PASSWORD).get("/cluster/status").has("/healing/paused", "false");
    }

    @Test
    void withoutAClusterRootIsToldSo() {
        try (Functions single = new Functions(api.environment)) {
            new Client(single::invoke, Map.of(), "192.0.2.1")
                    .basic("admin", Api.PASSWORD)
                    .get("/cluster/status")
                    .refused(404, "there is no cluster");
        }
    }

    @Test
    void malformedRequestsAreNamed() {
        Client admin = api.admin();
        admin.get("/cluster/status?extended=4").refused(400, "0, 1, 2 or 3");
        admin.get("/cluster/status?verbose").refused(400, "unknown query parameter");
        admin.get("/cluster/operations/..%2Fmemory").refused(404, "There is no operation");
        admin.post("/cluster/operations", "[]").refused(400, "operation");
        admin.post("/cluster/operations", "{`operation`: `dissolve`, `dryRun`: true}")
                .refused(400, "Unknown field 'dryRun'");
        admin.post("/cluster/operations", "{`operation`: `rescan`, `options`: []}")
                .refused(400, "is an object");
        admin.post("/cluster/operations", "{`operation`: `addInstance`, `instance`: `127.0.0.1:70000`}")
                .refused(400, "65535");
        Reply uri = admin.post(
                "/cluster/operations", "{`operation`: `addInstance`, `instance`: `root:hunter2@127.0.0.1:1`}");
        assertThat(uri.refused(400, "host:port").body()).doesNotContain("hunter2");
    }

    @Test
    void anOperationIsHandedToAWorkerAndToAnotherIfThatOneIsLost() {
        int before = api.workersStarted.get();
        Reply accepted =
                OPERATOR.post("setOption", null, "'tag:seen': true").is(202).has("/state", "`pending`");
        assertThat(api.workersStarted).hasValue(before + 1);

        api.check();

        assertThat(api.workersStarted).hasValue(before + 2);
        OPERATOR.finish(accepted.text("/id"));
        assertThat(api.get("/cluster/operations?limit=1").each("/operations", "id"))
                .containsExactly(accepted.text("/id"));
        OPERATOR.run("setOption", null, "'tag:seen': null");
    }

    @Test
    void readsGoToThePrimaryUnlessTheCallerOrTheSettingsAllowASecondary() {
        throughRouter("CREATE TABLE app.server (port INT PRIMARY KEY)");
        assertEveryMemberHas(List.of(write()));
        for (Address member : MEMBERS) {
            try (Session server = SANDBOX.connector().open(member, Duration.ofSeconds(30))) {
                server.locally(() -> server.execute("INSERT INTO app.server VALUES (@@port)"));
            }
        }
        List<String> primary = List.of(Integer.toString(OPERATOR.primary().port()));
        Client caller = api.anonymous().basic("admin", Api.PASSWORD);
        Client relaxed = caller.header("Rowgate-Read-From", "secondary");

        assertThat(caller.get("/tables/server/rows").column("port")).isEqualTo(primary);
        assertThat(relaxed.get("/tables/server/rows").column("port")).hasSize(1).isNotEqualTo(primary);
        relaxed.put("/tables/notes/rows", "{`note`: `written all the same`}").counts(1);
        caller.header("Rowgate-Read-From", "nearest").get("/tables/server/rows").refused(400, "primary or secondary");

        Map<String, String> variables = new HashMap<>(api.environment.settings().variables());
        variables.put(Settings.READ_FROM, "secondary");
        try (Functions configured = new Functions(withSettings(variables))) {
            Client client = new Client(configured::invoke, caller.headers(), caller.source());
            assertThat(client.get("/tables/server/rows").column("port"))
                    .hasSize(1)
                    .isNotEqualTo(primary);
            assertThat(client.header("Rowgate-Read-From", "primary")
                            .get("/tables/server/rows")
                            .column("port"))
                    .isEqualTo(primary);
        }
    }

    @Test
    void theSampleEventsAreAnsweredByHandlersMadeFromSettings(@TempDir Path folder) throws IOException {
        Path account = Files.writeString(
                folder.resolve("account.json"),
                Json.object()
                        .put("user", MysqlServer.ADMIN)
                        .put("password", ADMIN_PASSWORD)
                        .toString());
        Map<String, String> variables = new HashMap<>(api.environment.settings().variables());
        variables.put(ClusterServices.SERVERS, Words.join(",", MEMBERS));
        variables.put(ClusterServices.JOURNAL, folder.resolve("journal").toString());
        variables.put(ClusterServices.ACCOUNT_FILE, account.toString());
        Environment environment = withSettings(variables);

        try (ClusterFunction function = new ClusterFunction(environment)) {
            Reply.of(function.handleRequest(request("status.json"), Api.context()))
                    .has("/defaultReplicaSet/status", "`OK`");
            Reply dryRun = Reply.of(function.handleRequest(request("dry-run.json"), Api.context()))
                    .is(202);
            assertThat(dryRun.text("/steps/0/description")).contains("group_replication_member_weight=60");
            assertThat(dryRun.headers().get("Location"))
                    .isEqualTo("https://api.example.com/prod/cluster/operations/" + dryRun.text("/id"));
        }
        assertThat(new CheckFunction(environment).handleRequest(task("check.json"), Api.context()))
                .containsEntry("state", "ONLINE")
                .containsEntry("faultTolerance", 1);
        assertThat(new WorkerFunction(environment).handleRequest(task("work.json"), Api.context()))
                .isEmpty();
    }

    private Environment withSettings(Map<String, String> variables) {
        return new Environment(new Settings(variables), api.environment.secrets(), line -> {}, Clock.systemUTC());
    }

    private static APIGatewayProxyRequestEvent request(String name) throws IOException {
        return LambdaEventSerializers.serializerFor(
                        APIGatewayProxyRequestEvent.class, RoutesTest.class.getClassLoader())
                .fromJson(event(name));
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Object> task(String name) throws IOException {
        return Json.read(event(name), Map.class);
    }

    private static String event(String name) throws IOException {
        return Files.readString(TestMysql.ROOT.resolve("events/cluster").resolve(name));
    }
}
