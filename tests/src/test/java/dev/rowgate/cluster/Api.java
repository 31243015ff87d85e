package dev.rowgate.cluster;

import com.amazonaws.services.lambda.runtime.Context;
import com.fasterxml.jackson.databind.JsonNode;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.store.Store;
import dev.rowgate.clusterfunction.CheckFunction;
import dev.rowgate.clusterfunction.ClusterServices;
import dev.rowgate.clusterfunction.WorkerFunction;
import dev.rowgate.core.db.Account;
import dev.rowgate.core.db.Deadline;
import dev.rowgate.lambda.Environment;
import dev.rowgate.lambda.Secrets;
import dev.rowgate.lambda.Settings;
import dev.rowgate.local.gateway.Functions;
import dev.rowgate.local.gateway.LocalContext;
import dev.rowgate.sandbox.MysqlServer;
import dev.rowgate.sandbox.Ports;
import dev.rowgate.sandbox.SandboxCluster;
import dev.rowgate.testing.Client;
import dev.rowgate.testing.Reply;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;

/** Every function over a sandbox cluster. Nothing runs in the background: a test invokes the check and the worker. */
final class Api implements AutoCloseable {
    static final String PASSWORD = "sample-password";
    static final Account DATA_ACCOUNT = new Account("rowgate", "data-password");

    /** Every reply and log line. */
    final List<String> transcript = Collections.synchronizedList(new ArrayList<>());

    final AtomicInteger workersStarted = new AtomicInteger();
    final Environment environment;
    final Functions functions;
    final ClusterServices services;
    private Client admin;

    Api(SandboxCluster sandbox, Connector connector, Store store, Clock clock) {
        Settings settings = new Settings(Map.of(
                Settings.DB_HOST, MysqlServer.HOST,
                Settings.DB_PORT, Integer.toString(sandbox.router().readWrite().port()),
                Settings.DB_READ_PORT,
                        Integer.toString(sandbox.router().readOnly().port())));
        environment = new Environment(
                settings, new Secrets.Fixed(DATA_ACCOUNT, "signing key", PASSWORD), transcript::add, Clock.systemUTC());
        services = new ClusterServices(
                new ClusterAdmin(connector, sandbox, store, clock), workersStarted::incrementAndGet);
        functions = new Functions(environment, Optional.of(services));
    }

    Client anonymous() {
        return new Client(
                event -> {
                    var response = functions.invoke(event);
                    transcript.add(response.getBody());
                    return response;
                },
                Map.of(),
                "192.0.2.1");
    }

    /**
     * The first administrator, logged on as in an outage. That token is checked without the database, so the many
     * requests that these tests make while it is down do not each wait for it first.
     */
    Client admin() {
        if (admin == null) {
            Settings nowhere = new Settings(
                    Map.of(Settings.DB_HOST, MysqlServer.HOST, Settings.DB_PORT, Integer.toString(Ports.freeBlock(1))));
            try (Functions cutOff =
                    new Functions(new Environment(nowhere, environment.secrets(), line -> {}, environment.clock()))) {
                admin = anonymous().bearer(new Client(cutOff::invoke, Map.of(), "192.0.2.1").logon("admin", PASSWORD));
            }
        }
        return admin;
    }

    Reply get(String path) {
        return admin().get(path);
    }

    Reply post(JsonNode body) {
        return admin().post("/cluster/operations", body);
    }

    /** A worker with so little time that it makes one attempt at one step. */
    void work() {
        new WorkerFunction(environment, services).handleRequest(Map.of(), context());
    }

    JsonNode check() {
        return Json.tree(new CheckFunction(environment, services).handleRequest(Map.of(), context()));
    }

    static Context context() {
        return new LocalContext("cluster", Deadline.after(Duration.ofSeconds(29)));
    }

    @Override
    public void close() {
        functions.close();
    }
}
