package dev.rowgate.aws.testing;

import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.core.json.Json;
import dev.rowgate.lambda.Settings;
import dev.rowgate.lambda.aws.AwsSettings;
import dev.rowgate.sandbox.MysqlServer;
import dev.rowgate.sandbox.SandboxCluster;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The standard stack's functions over sandbox servers and the emulator. It plays CloudFormation's part. */
public final class Deployed implements AutoCloseable {
    public static final String ADMINISTRATOR_PASSWORD = "AdministratorPassword1";
    public static final String SIGNING_KEY = "the signing key of the tests";

    public final Emulator aws = Emulator.get();
    public final SandboxCluster sandbox;
    public final Map<String, String> values = new HashMap<>();
    public final Map<Address, String> instances = new HashMap<>();

    private final Path scratch;
    private final Map<String, Lambda> functions = new HashMap<>();

    public Deployed(Path scratch) {
        this.scratch = scratch;
        sandbox = new SandboxCluster(Tools.mysql(), scratch.resolve("sandbox"), 3, ADMINISTRATOR_PASSWORD);
        newStack();
    }

    /** New secrets, journal and functions, over the same servers. */
    public void newStack() {
        functions.values().forEach(Lambda::close);
        functions.clear();
        String id = UUID.randomUUID().toString();
        sandbox.addresses().forEach(member -> instances.put(member, aws.instance(id, member.toString())));
        Address router = sandbox.router().readWrite();
        values.putAll(Map.of(
                Settings.SERVER_ID, id,
                Settings.DB_HOST, router.host(),
                Settings.DB_PORT, "" + router.port(),
                Settings.DB_READ_PORT, "" + (router.port() + 1),
                AwsSettings.JOURNAL_TABLE, aws.journalTable(),
                AwsSettings.CLUSTER_SECRET, aws.secret(Emulator.account(MysqlServer.ADMIN, ADMINISTRATOR_PASSWORD)),
                AwsSettings.DATA_SECRET, aws.secret(Emulator.account("rowgate", "Data" + id.substring(0, 8))),
                AwsSettings.ROUTER_SECRET,
                        aws.secret(Emulator.account("rowgate_router", "Router" + id.substring(0, 8))),
                AwsSettings.SIGNING_SECRET, aws.secret(SIGNING_KEY),
                AwsSettings.FIRST_USER_SECRET, aws.secret("sample-password")));
    }

    public Lambda function(String id) {
        return functions.computeIfAbsent(id, any -> start(Synthesis.standard(), id, Map.of()));
    }

    /** The caller closes it. */
    public Lambda start(Synthesis stack, String id, Map<String, String> otherValues) {
        Map<String, String> all = new HashMap<>(values);
        all.putAll(otherValues);
        try {
            return new Lambda(stack, id, all, scratch);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static ObjectNode event(String name) {
        return (ObjectNode) Synthesis.read(Synthesis.ROOT.resolve("events").resolve(name));
    }

    public void install(String requestType, List<Address> members) {
        ObjectNode event = event("setup/create.json").put("RequestType", requestType);
        event.withObject("ResourceProperties")
                .set(
                        "Members",
                        Json.array(members.stream().map(Address::toString).toList()));
        provide(function("ClusterSetupHandler"), event);
    }

    /** Asks for members with these fingerprints, one character each. */
    public void guard(String fingerprints, String origin) {
        ObjectNode event = event("setup/create.json").put("ResourceType", "Custom::RowgateMemberGuard");
        ObjectNode members =
                event.putObject("ResourceProperties").put("Origin", origin).putObject("Members");
        for (int i = 0; i < fingerprints.length(); i++) {
            members.put(sandbox.addresses().get(i).toString(), fingerprints.substring(i, i + 1));
        }
        provide(function("ClusterSetupHandler"), event);
    }

    /** Calls the handler as the CDK's provider framework does. */
    public static void provide(Lambda handler, ObjectNode event) {
        event.put("RequestId", UUID.randomUUID().toString());
        event.setAll((ObjectNode) handler.invoke(event));
        await().atMost(Duration.ofMinutes(5))
                .pollDelay(Duration.ZERO)
                .pollInSameThread()
                .until(() -> handler.invoke(event).required("IsComplete").asBoolean());
    }

    /** Runs steps of one rotation, as Secrets Manager would. */
    public void rotate(String variable, String... steps) {
        ObjectNode event = event("rotation/create-secret.json")
                .put("SecretId", values.get(variable))
                .put("ClientRequestToken", UUID.randomUUID().toString());
        List.of(steps).forEach(step -> function("ClusterRotation").invoke(event.put("Step", step + "Secret")));
    }

    public String password(String variable) {
        JsonNode secret = Json.parse(aws.valueOf(values.get(variable)));
        return secret.get("password").asText();
    }

    public List<String> query(Address server, String sql) {
        try (Session session = sandbox.connector().open(server, Duration.ofSeconds(30))) {
            return session.column(sql);
        }
    }

    @Override
    public void close() {
        functions.values().forEach(Lambda::close);
        sandbox.erase();
    }
}
