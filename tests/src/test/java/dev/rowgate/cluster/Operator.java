package dev.rowgate.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.rowgate.cluster.metadata.Metadata;
import dev.rowgate.cluster.model.Address;
import dev.rowgate.cluster.model.Json;
import dev.rowgate.cluster.server.Connector;
import dev.rowgate.cluster.server.Session;
import dev.rowgate.sandbox.SandboxCluster;
import dev.rowgate.testing.Reply;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Somebody who administers a sandbox through the cluster function, and who can also log on to its servers. */
final class Operator implements AutoCloseable {
    private final SandboxCluster sandbox;
    private final Api api;

    Operator(SandboxCluster sandbox, Connector connector, CuttingStore store) {
        this.sandbox = sandbox;
        this.api = new Api(sandbox, connector, store, store.clock());
    }

    Api api() {
        return api;
    }

    JsonNode get(String path) {
        Reply reply = api.get(path);
        assertThat(reply.status()).as("%s", reply.json()).isEqualTo(200);
        return reply.json();
    }

    JsonNode replicaSet() {
        return get("/cluster/status").path("defaultReplicaSet");
    }

    JsonNode member(Address address) {
        return replicaSet().path("topology").path(address.toString());
    }

    Address primary() {
        return Address.parse(replicaSet().path("primary").asText());
    }

    List<Address> secondaries() {
        JsonNode set = replicaSet();
        return set.path("topology").findValuesAsText("address").stream()
                .filter(address -> !address.equals(set.path("primary").asText()))
                .map(Address::parse)
                .toList();
    }

    /** Posts a request. {@code options} is the inside of a JSON object, with single quotes for double ones. */
    Reply post(String operation, Address instance, String options) {
        ObjectNode body = Json.object()
                .put("operation", operation)
                .put("instance", instance == null ? null : instance.toString());
        return api.post(body.set("options", Json.parseObject("{" + options.replace('\'', '"') + "}")));
    }

    /** Shows that a dry run changes nothing and foretells the steps, and then submits the operation. */
    String begin(String operation, Address instance, String options) {
        List<String> before = fingerprint();
        Reply dryRun = post(operation, instance, "'dryRun': true" + (options.isEmpty() ? "" : ", " + options));
        assertThat(dryRun.json().path("state").asText()).as("%s", dryRun.json()).isEqualTo("succeeded");
        assertThat(fingerprint()).isEqualTo(before);

        Reply reply = post(operation, instance, options);
        assertThat(reply.status()).as("%s", reply.json()).isEqualTo(202);
        assertThat(reply.json().path("steps")).hasSameSizeAs(dryRun.json().path("steps"));
        String id = reply.json().path("id").asText();
        assertThat(reply.headers().get("Location")).endsWith("/cluster/operations/" + id);
        return id;
    }

    /** Runs an operation to its successful end, and returns its entry in the journal. */
    JsonNode run(String operation, Address instance, String options) {
        return finish(begin(operation, instance, options));
    }

    /** Runs it, and shows that asking again changes nothing more. */
    JsonNode runTwice(String operation, Address instance, String options) {
        JsonNode first = run(operation, instance, options);
        List<String> before = fingerprint();
        Reply again = post(operation, instance, options);
        assertThat(again.status()).as("%s", again.json()).isEqualTo(202);
        finish(again.json().path("id").asText());
        assertThat(fingerprint()).isEqualTo(before);
        return first;
    }

    JsonNode finish(String id) {
        JsonNode ended = workUntil(id, operation -> false);
        assertThat(ended.path("state").asText())
                .as("%s", ended.toPrettyString())
                .isEqualTo("succeeded");
        return ended;
    }

    /** Invokes one short-lived worker after another, until the operation has ended or come far enough. */
    JsonNode workUntil(String id, Predicate<JsonNode> farEnough) {
        Instant limit = Instant.now().plus(Duration.ofMinutes(4));
        while (true) {
            JsonNode operation = get("/cluster/operations/" + id);
            if (farEnough.test(operation) || operation.has("result") || operation.has("error")) {
                return operation;
            }
            assertThat(Instant.now()).as("%s", operation).isBefore(limit);
            try {
                api.work();
            } catch (CuttingStore.CutOff e) {
                // The next worker takes over.
            }
        }
    }

    /** Shows that the request is turned down with nothing changed, and returns the reason. */
    String refused(int status, String operation, Address instance, String options) {
        List<String> before = fingerprint();
        Reply reply = post(operation, instance, options);
        assertThat(reply.status()).as("%s", reply.json()).isEqualTo(status);
        assertThat(fingerprint()).isEqualTo(before);
        return reply.json().path("msg").asText();
    }

    /** Runs the scheduled check, and the repairs that it begins, until the cluster is OK. Returns those repairs. */
    List<String> heal() {
        return healUntil(report -> report.path("state").asText().equals("ONLINE")
                && report.path("status").asText().equals("OK"));
    }

    List<String> healUntil(Predicate<JsonNode> goal) {
        List<String> repairs = new ArrayList<>();
        Waits.until(api::check, report -> {
            if (report.has("repair")) {
                finish(report.path("repair").asText())
                        .at("/result/repairs")
                        .forEach(repair -> repairs.add(repair.asText()));
                return false;
            }
            return goal.test(report);
        });
        return repairs;
    }

    /** Runs the check until it names this state, and shows that it never begins a repair. */
    JsonNode checkUntil(String state) {
        return Waits.until(api::check, report -> {
            assertThat(report.has("repair")).as("%s", report).isFalse();
            return report.path("state").asText().equals(state);
        });
    }

    /** Runs statements in one session, and returns the first column of the last. */
    List<String> sql(Address server, String... statements) {
        try (Session session = sandbox.connector().open(server, Duration.ofMinutes(2))) {
            return Stream.of(statements)
                    .map(session::column)
                    .reduce((first, last) -> last)
                    .orElseThrow();
        }
    }

    String value(Address server, String query) {
        return sql(server, query).get(0);
    }

    /** Everything that an operation could change, on every server that runs. */
    private List<String> fingerprint() {
        List<String> facts = new ArrayList<>();
        for (Address address : sandbox.addresses()) {
            if (sandbox.process(address).isRunning()) {
                try (Session server = sandbox.connector().open(address, Duration.ofSeconds(30))) {
                    facts.add(address + " " + new Metadata(server).read());
                    facts.addAll(server.column("""
                            SELECT CONCAT(variable_name, '=', variable_value) FROM performance_schema.persisted_variables
                            UNION SELECT CONCAT(user, ' ', HEX(authentication_string)) FROM mysql.user
                            UNION SELECT CONVERT(schema_name USING utf8mb4) COLLATE utf8mb4_bin FROM information_schema.schemata
                            UNION SELECT CONCAT(member_state, ' ', member_role) FROM performance_schema.replication_group_members
                                  WHERE member_id = @@server_uuid
                            ORDER BY 1"""));
                }
            }
        }
        return facts;
    }

    @Override
    public void close() {
        api.close();
    }
}
